# Fits the problems of mixed.py by restricted maximum likelihood, each with a random offset for every study.
# Usage: Rscript mixed.R rail                prints nlme's Rail data as CSV
#        Rscript mixed.R PEER FILE.csv ...   prints a line of JSON for each file
suppressMessages({
  library(nlme)
  library(metafor)
})

start <- c(a = 4, b = 0.4, c = 0.5)

# On 100,000 rows nlminb can report "false convergence". Its result is then compared like any other.
by_lme <- function(model, rows) {
  of_nlme(lme(model, rows, random = ~ 1 | study, control = lmeControl(returnObject = TRUE)))
}

of_nlme <- function(fit) {
  list(
    parameters = fixef(fit),
    standard_errors = summary(fit)$tTable[, "Std.Error"],
    offset_sd = sqrt(as.matrix(fit$modelStruct$reStruct[[1]])[1, 1]) * fit$sigma,
    scatter = fit$sigma,
    offsets = ranef(fit)[, 1]
  )
}

of_metafor <- function(fit, variance, offsets) {
  list(parameters = coef(fit), standard_errors = fit$se, offset_sd = sqrt(variance), scatter = NaN, offsets = offsets)
}

# Gauss-Newton, with each step an exact REML fit of the model's tangent.
linearised <- function(rows) {
  p <- start
  for (step in 1:50) {
    decay <- exp(-p[["b"]] * rows$x)
    rows$by_a <- 1 - decay
    rows$by_b <- p[["a"]] * rows$x * decay
    rows$by_c <- 1
    rows$rest <- rows$y - p[["a"]] * (1 - decay) - p[["c"]]
    fit <- by_lme(rest ~ 0 + by_a + by_b + by_c, rows)
    p <- p + fit$parameters
    if (max(abs(fit$parameters / fit$standard_errors)) < 1e-5) {
      return(modifyList(fit, list(parameters = p)))
    }
  }
  stop("Gauss-Newton did not converge")
}

peers <- list(
  constant = function(rows) by_lme(y ~ 1, rows),
  lme = function(rows) by_lme(y ~ x + w, rows),
  nlme = function(rows) {
    model <- y ~ a * (1 - exp(-b * x)) + c
    of_nlme(nlme(model, rows, fixed = a + b + c ~ 1, random = c ~ 1 | study, start = start, method = "REML"))
  },
  linearised = linearised,
  rma = function(rows) {
    fit <- rma(y, sigma^2, mods = ~ x + w, data = rows, control = list(threshold = 1e-10))
    of_metafor(fit, fit$tau2, ranef(fit)$pred)
  },
  rma.mv = function(rows) {
    fit <- rma.mv(y, sigma^2, mods = ~ x + w, random = ~ 1 | study, data = rows)
    of_metafor(fit, fit$sigma2, ranef(fit)$study$intrcpt)
  }
)

as_json <- function(fit) {
  field <- function(name) {
    numbers <- paste(sprintf("%.17g", fit[[name]]), collapse = ", ")
    sprintf(if (name %in% c("offset_sd", "scatter", "seconds")) '"%s": %s' else '"%s": [%s]', name, numbers)
  }
  sprintf("{%s}", paste(sapply(names(fit), field), collapse = ", "))
}

arguments <- commandArgs(trailingOnly = TRUE)
if (arguments[1] == "rail") {
  write.csv(data.frame(study = as.character(Rail$Rail), y = Rail$travel), row.names = FALSE)
} else {
  for (file in arguments[-1]) {
    rows <- read.csv(file, colClasses = c(study = "factor"))
    used <- system.time(fit <- peers[[arguments[1]]](rows))
    writeLines(as_json(c(fit, seconds = used[["user.self"]] + used[["sys.self"]])))
  }
}
