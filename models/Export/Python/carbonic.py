def helmholtz_slope(delta, tau, power, gaussian=(), critical=()):
    """delta times the derivative by delta of a residual Helmholtz energy over RT."""
    total = 0
    for n, d, t, c in power:
        decay = delta**c if c else 0
        total += n * delta**d * tau**t * cmath.exp(-decay) * (d - c * decay)
    for n, d, t, alpha, beta, gamma, epsilon in gaussian:
        bell = cmath.exp(-alpha * (delta - epsilon) ** 2 - beta * (tau - gamma) ** 2)
        total += n * delta**d * tau**t * bell * (d - 2 * alpha * (delta - epsilon) * delta)
    for n, a, b, beta, A, B, C, D in critical:
        s, m = (delta - 1) ** 2, 1 / (2 * beta)
        theta = 1 - tau + A * s**m
        distance = theta**2 + B * s**a
        slope = (delta - 1) * (4 * m * A * theta * s ** (m - 1) + 2 * a * B * s ** (a - 1))
        term = n * distance**b * delta * cmath.exp(-C * s - D * (tau - 1) ** 2)
        total += term * (1 + delta * (b * slope / distance - 2 * C * (delta - 1)))
    return total


def carbonic_pressure(T, V, x):
    """The pressure of H2O-CO2 in bar by Gernert (2013). V, and x of CO2, may be complex."""
    Tc1, Vc1, R1 = 304.1282, 1e6 / 10624.9063, 83.1451
    Tc2, Vc2, R2 = 647.096, 18.015268 / 0.322, 10 * 0.46151805 * 18.015268
    beta_T, gamma_T, beta_V, gamma_V = 1.030538, 0.828472, 1.021392, 0.895156
    y = 1 - x
    T12 = beta_T * gamma_T * math.sqrt(Tc1 * Tc2) / (beta_T**2 * x + y)
    V12 = beta_V * gamma_V * (Vc1 ** (1 / 3) + Vc2 ** (1 / 3)) ** 3 / 8 / (beta_V**2 * x + y)
    tau = (x * x * Tc1 + y * y * Tc2 + 2 * x * y * T12) / T
    delta = (x * x * Vc1 + y * y * Vc2 + 2 * x * y * V12) / V
    Z = (
        1
        + x * helmholtz_slope(delta, tau, CO2_POWER, CO2_GAUSSIAN, CO2_CRITICAL)
        + y * helmholtz_slope(delta, tau, WATER_POWER, WATER_GAUSSIAN, WATER_CRITICAL)
        + x * y * helmholtz_slope(delta, tau, DEPARTURE_POWER)
    )
    return (x * R1 + y * R2) * T / V * Z


@functools.lru_cache(maxsize=1024)
def carbonic_volume(T, P, x):
    """The molar volume of H2O-CO2 in cm3/mol: the densest root. Unmixing is not detected."""
    T, P, x = float(T), float(P), float(x)

    def shortfall(V):
        return P - carbonic_pressure(T, V, x).real

    V = 11 * (1 - x) + 22 * x
    if not shortfall(V) < 0:
        return math.nan
    while shortfall(1.03 * V) < 0:
        V *= 1.03
    return bisect(shortfall, V, 1.03 * V)


def carbonic_partial_volume(T, P, x):
    """The partial molar volume of water, V - x dV/dx. A complex step gives exact derivatives."""
    T, x, V, step = float(T), float(x), carbonic_volume(T, P, x), 1e-20j
    if math.isnan(V):
        return V
    dV_dx = -carbonic_pressure(T, V, x + step).imag / carbonic_pressure(T, V + step, x).imag
    return V - x * dV_dx
