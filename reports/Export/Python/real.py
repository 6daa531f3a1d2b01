class Real(float):
    """A float that gives inf or nan, as in solfit, where Python would raise or turn complex.

    So a branch that is not taken may be undefined. A comparison with nan gives None.
    """

    __hash__ = float.__hash__

    def __neg__(self):
        return Real(-float(self))

    def __abs__(self):
        return Real(abs(float(self)))


def quotient(a, b):
    return a / b if b != 0 else a * math.copysign(math.inf, b)


def power_of(a, b):
    try:
        return math.pow(a, b)
    except (OverflowError, ValueError):
        if a < 0 and b % 1:
            return math.nan
        return math.copysign(math.inf, a) if b % 2 == 1 else math.inf


def define_operators():
    plain = {"add": operator.add, "sub": operator.sub, "mul": operator.mul}
    for name, f in {**plain, "truediv": quotient, "pow": power_of}.items():
        setattr(Real, f"__{name}__", lambda a, b, f=f: Real(f(float(a), float(b))))
        setattr(Real, f"__r{name}__", lambda a, b, f=f: Real(f(float(b), float(a))))
    for name in ["__lt__", "__le__", "__gt__", "__ge__", "__eq__", "__ne__"]:

        def compare(a, b, f=getattr(operator, name)):
            return None if math.isnan(a) or math.isnan(b) else f(float(a), float(b))

        setattr(Real, name, compare)


def tolerant(function, beyond=lambda *arguments: math.nan):
    """The function on Real, with what beyond gives where it would raise."""

    @functools.wraps(function)
    def on_real(*arguments):
        try:
            return Real(function(*map(Real, arguments)))
        except (ArithmeticError, ValueError):
            return Real(beyond(*arguments))

    return on_real


def when(condition, then, otherwise):
    return Real(math.nan if condition is None else then if condition else otherwise)


define_operators()
exp, cosh = (tolerant(f, lambda x: math.inf) for f in (math.exp, math.cosh))
sinh = tolerant(math.sinh, lambda x: math.copysign(math.inf, x))
log, log10 = (tolerant(f, lambda x: math.nan if x else -math.inf) for f in (math.log, math.log10))
sqrt, erf, tanh = map(tolerant, (math.sqrt, math.erf, math.tanh))
sin, cos, tan = map(tolerant, (math.sin, math.cos, math.tan))
asin, acos, atan = map(tolerant, (math.asin, math.acos, math.atan))
minimum = tolerant(lambda a, b: when(a < b, a, b))
maximum = tolerant(lambda a, b: when(a > b, a, b))
