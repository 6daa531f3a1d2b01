// Solves problems of the families that family_peers.py wrote into families.h.
// Usage: PROGRAM BUDGET TOLERANCE
// A line of input holds the family's index, the number of rows, the start, all x and all y.
// A line of output holds the termination type and the parameters.
#include <cstdio>
#include <iostream>
#include <string>
#include <vector>

#include "ceres/ceres.h"
#include "families.h"

std::vector<double> Read(int count) {
  std::vector<double> values(count);
  for (double& value : values) std::cin >> value;
  return values;
}

template <class Family>
struct Residuals {
  std::vector<double> x;
  std::vector<double> y;

  template <class T>
  bool operator()(const T* parameters, T* residuals) const {
    for (size_t i = 0; i < x.size(); i++) residuals[i] = Family::Value(parameters, x[i]) - y[i];
    return true;
  }
};

template <class Family>
void ReadAndSolve(int rows, const ceres::Solver::Options& options) {
  std::vector<double> parameters = Read(Family::kParameters);
  std::vector<double> x = Read(rows);
  std::vector<double> y = Read(rows);

  using Cost = ceres::AutoDiffCostFunction<Residuals<Family>, ceres::DYNAMIC, Family::kParameters>;
  ceres::Problem problem;
  problem.AddResidualBlock(new Cost(new Residuals<Family>{x, y}, rows), nullptr, parameters.data());
  ceres::Solver::Summary summary;
  ceres::Solve(options, &problem, &summary);

  std::printf("%s", ceres::TerminationTypeToString(summary.termination_type));
  for (double value : parameters) std::printf(" %.17g", value);
  std::printf("\n");
}

template <class... Families>
void SolveAll(const ceres::Solver::Options& options) {
  using Solver = void (*)(int, const ceres::Solver::Options&);
  const std::vector<Solver> solvers{&ReadAndSolve<Families>...};
  int family;
  int rows;
  while (std::cin >> family >> rows) solvers.at(family)(rows, options);
}

int main(int argc, char** argv) {
  if (argc != 3) return 2;
  FLAGS_minloglevel = google::GLOG_FATAL;
  ceres::Solver::Options options;
  options.linear_solver_type = ceres::DENSE_QR;
  // An iteration tries one point, which is also what SciPy counts as an evaluation.
  options.max_num_iterations = std::stoi(argv[1]);
  options.function_tolerance = std::stod(argv[2]);
  options.parameter_tolerance = options.function_tolerance;
  options.gradient_tolerance = 0;
  options.logging_type = ceres::SILENT;
  SolveAll<FAMILIES>(options);
}
