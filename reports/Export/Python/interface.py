class NoValue(ValueError):
    """The model cannot be evaluated at this state."""


class ModelWarning(UserWarning):
    """The prediction is an extrapolation, or doubtful for another reason."""


def warn(text):
    warnings.warn(text, ModelWarning, stacklevel=2)


def predict(T=None, P=None, **conditions):
    """The prediction at T in K and P in bar, as a dict by observable. UNITS has their units.

    The keywords are the other CONDITIONS, the LABELS, and any of the PROPERTIES. A state that the
    model refuses raises NoValue, an observable without a value is nan, and ModelWarning tells of
    an extrapolation.
    """
    values = evaluate(T, P, **conditions)
    return {name: values[name] for name in OBSERVABLES}


def evaluate(T=None, P=None, **conditions):
    """Like predict, with the intermediate quantities that solfit can print too."""
    state = read_state(T, P, conditions)
    check_state(*state.values())
    values = values_at(COEFFICIENTS, state)
    missing = [f"the model has no {name} here" for name in OBSERVABLES if math.isnan(values[name])]
    for note in [*CAUTIONS, *extrapolations(state), *missing]:
        warn(note)
    return values


def standard_error(T=None, P=None, **conditions):
    """The standard error of each prediction, to first order, from the covariance.

    It is that of the fitted curve, and leaves out the scatter of a new measurement.
    """
    if not COVARIANCE_ROOT:
        raise NoValue("these coefficients have no covariance that covers all the free ones")
    variance = {name: 0 * value for name, value in predict(T, P, **conditions).items()}
    state, step = read_state(T, P, conditions), 1e-4

    def moved(column, by):
        changed = {name: COEFFICIENTS[name] + by * x for name, x in zip(COVARIANCE_ROOT, column)}
        return values_at({**COEFFICIENTS, **changed}, state)

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ModelWarning)
        for column in zip(*COVARIANCE_ROOT.values()):
            above, below = moved(column, step), moved(column, -step)
            for name in variance:
                variance[name] += ((above[name] - below[name]) / (2 * step)) ** 2
    return {name: math.sqrt(abs(value)) for name, value in variance.items()}


def values_at(coefficients, state):
    try:
        values = equation(coefficients, *state.values())
    except NoValue:
        raise
    except (ArithmeticError, ValueError) as error:
        raise NoValue(f"the model has no value here ({error})") from error
    return {name: float(x) if math.isfinite(x) else math.nan for name, x in values.items()}


def read_state(T, P, keywords):
    """The arguments of equation by name, in its order."""
    state = {**CONDITIONS, **dict.fromkeys([*LABELS, *PROPERTIES])}
    # Python changes some letters in a keyword, such as the micro sign into a mu.
    spellings = {unicodedata.normalize("NFKC", name): name for name in state}
    for keyword, value in keywords.items():
        name = keyword if keyword in state else spellings.get(keyword)
        if name is None:
            raise TypeError(f"{keyword!r} is not one of {list(state)}")
        state[name] = value
    if isinstance(P, str) and P == "sat" and SATURATION:
        P = SATURATION(T)
    state.update({name: value for name, value in [("T", T), ("P", P)] if name in state})
    for name, value in state.items():
        if value is None:
            if name not in PROPERTIES:
                raise TypeError(f"the model needs a value of {name!r}")
        elif name in LABELS:
            state[name] = format(value, ".12g") if isinstance(value, float) else str(value)
        elif isinstance(value, (str, bytes, bool)) or not math.isfinite(value):
            raise ValueError(f"{name!r} must be a finite number, not {value!r}")
        else:
            state[name] = Real(value)
    return state


def extrapolations(state):
    solutes = [name for name, default in CONDITIONS.items() if default is not None]
    present = tuple(name for name in solutes if state[name] != CONDITIONS[name])
    if CALIBRATED_RANGE and present not in CALIBRATED_RANGE:
        what = " together with ".join(present) or "this composition"
        yield f"extrapolated: no calibration row has {what}"
    rows = CALIBRATED_RANGE.get(present, {})
    for owner, spans in [("the model's range", RANGE), ("the calibration rows", rows)]:
        for name, (low, high) in spans.items():
            if not low - 1e-12 * abs(low) <= state[name] <= high + 1e-12 * abs(high):
                side, end = ("below", low) if state[name] < low else ("above", high)
                limit = f"{name} = {end:g} {UNITS.get(name, '')}".strip()
                yield f"extrapolated {side} {limit}, the end of {owner}"


def self_test():
    """Raises unless the CHECK_VALUES are reproduced. Returns the largest relative difference."""
    worst = 0.0
    for state, expected in CHECK_VALUES:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", ModelWarning)
            found = predict(**state)
        for name, value in expected.items():
            if found[name] != value and not (math.isnan(found[name]) and math.isnan(value)):
                if not abs(found[name] - value) <= 1e-8 * abs(value):
                    raise AssertionError(f"{name} is {found[name]}, not {value}, at {state}")
                worst = max(worst, abs(found[name] / value - 1))
    return worst


if __name__ == "__main__":
    print(f"{len(CHECK_VALUES)} check states agree with solfit, to {self_test():.0e} at worst.")
