// Solves the runs that nist.py wrote into problems.h. Prints each solution, then the median milliseconds of a pass.
#include <algorithm>
#include <chrono>
#include <cstdio>

#include "problems.h"

template <class Functor, int kParameters>
std::vector<double> Solve(int rows, std::vector<double> x) {
  Problem problem;
  problem.AddResidualBlock(new AutoDiffCostFunction<Functor, DYNAMIC, kParameters>(new Functor, rows), nullptr, x.data());
  Solver::Options options;
  options.linear_solver_type = DENSE_QR;
  options.max_num_iterations = 10000;
  options.function_tolerance = options.gradient_tolerance = options.parameter_tolerance = 1e-18;
  options.logging_type = SILENT;
  Solver::Summary summary;
  ceres::Solve(options, &problem, &summary);
  return x;
}

int main() {
  FLAGS_minloglevel = google::GLOG_FATAL;
  std::vector<std::vector<double>> found;
  std::vector<double> passes;
  for (int pass = 0; pass < 41; pass++) {
    auto began = std::chrono::steady_clock::now();
    found = {RUNS};
    passes.push_back(std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - began).count());
  }
  for (const auto& x : found) {
    for (double value : x) std::printf("%.17g ", value);
    std::printf("\n");
  }
  std::sort(passes.begin(), passes.end());
  std::printf("%f\n", passes[passes.size() / 2]);
}
