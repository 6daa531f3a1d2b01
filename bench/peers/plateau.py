"""Judges whether a point has a parameter on a plateau, from the problem alone and alike for every solver."""
import numpy as np

FLAT_RSS = 1e-6
RANK_TOLERANCE = 1e-8


def is_on_plateau(problem, parameters, best_parameters):
    if has_flat_parameter(problem, parameters):
        return True
    return has_full_rank(problem, best_parameters) and not has_full_rank(problem, parameters)


def has_flat_parameter(problem, parameters):
    """Whether doubling or halving some parameter leaves the RSS as it is."""
    rss = problem.rss(parameters)
    for k in range(len(parameters)):
        for factor in (2, 0.5):
            scaled = np.array(parameters)
            scaled[k] *= factor
            if abs(problem.rss(scaled) - rss) < FLAT_RSS * rss:
                return True
    return False


def has_full_rank(problem, parameters):
    """Of the Jacobian with columns of unit length."""
    jacobian = problem.jacobian(np.array(parameters, np.longdouble))
    # A saturated exponential gives inf/inf or 0*inf where the derivative tends to 0.
    jacobian[~np.isfinite(jacobian)] = 0
    lengths = np.linalg.norm(jacobian, axis=0)
    if np.any(lengths == 0):
        return False
    singular_values = np.linalg.svd((jacobian / lengths).astype(float), compute_uv=False)
    return singular_values[-1] > RANK_TOLERANCE * singular_values[0]
