@functools.lru_cache(maxsize=None)
def iapws95():
    try:
        from iapws import IAPWS95
    except ImportError as error:
        raise ImportError(
            "The density of water needs the package iapws: run 'pip install iapws'. "
            "Or give the properties of the fluid that are listed in PROPERTIES."
        ) from error
    return IAPWS95()


def water_state(T, rho):
    """P in bar, its slope by the density, and the Gibbs energy over RT but for a function of T.

    IAPWS95(T=T, P=P) is not used: it has its own tolerance, and its own choice of the phase.
    """
    state = iapws95()._Helmholtz(1000 * float(rho), float(T))
    RT = 10 * 0.46151805 * T
    first = float(state["delta"] * state["fird"])
    second = float(state["delta"] ** 2 * state["firdd"])
    gibbs = float(state["fir"]) + first + math.log(rho)
    return rho * RT * (1 + first), RT * (1 + 2 * first + second), gibbs


def density_between(T, P, low, high, rho):
    """Newton's method from rho, with bisection wherever a step leaves the bracket or is slow."""
    last_step = high - low
    for _ in range(300):
        reached, slope, _ = water_state(T, rho)
        low, high = (rho, high) if reached < P else (low, rho)
        step = (P - reached) / slope if slope > 0 else math.inf
        if abs(step) <= 1e-13 * rho:
            return rho + step
        if not (low < rho + step < high and abs(step) < 0.75 * last_step):
            step = (low + high) / 2 - rho
        rho, last_step = rho + step, abs(step)
        if high - low <= 4e-16 * rho:
            return rho
    return math.nan


def boiling(T):
    """The pressure and the densities of liquid and vapour, by Newton's method on equal P and G."""
    estimate = boiling_estimate(T), liquid_estimate(T), vapour_estimate(T)
    _, liquid, vapour = estimate
    RT = 10 * 0.46151805 * T
    for iteration in range(50 if T < 647.096 - 1e-3 else 0):
        P_liquid, slope_liquid, G_liquid = water_state(T, liquid)
        P_vapour, slope_vapour, G_vapour = water_state(T, vapour)
        dP, dG, dV = P_vapour - P_liquid, RT * (G_vapour - G_liquid), 1 / liquid - 1 / vapour
        step_liquid = (dG - dP / vapour) / (dV * slope_liquid)
        step_vapour = (dG - dP / liquid) / (dV * slope_vapour)
        liquid, vapour = liquid + step_liquid, vapour + step_vapour
        if abs(step_liquid / liquid) + abs(step_vapour / vapour) < 1e-7 and iteration > 1:
            return water_state(T, vapour)[0], liquid, vapour
    return estimate


def boiling_pressure(T):
    """The boiling pressure of water in bar."""
    if not 250 <= T <= 647.096:
        raise ValueError("water has no saturation pressure at this temperature")
    return boiling(T)[0]


@functools.lru_cache(maxsize=1024)
def stable_density(T, P):
    """The density of the stable phase of water in g/cm3; on the boiling curve, of the liquid."""
    low, high = 0, 1.4 if T < 400 else 1.7
    if not (250 <= T < 1e4 and 0 < P < water_state(T, high)[0]):
        return math.nan
    start = min(P / (10 * 0.46151805 * T), 0.9)
    if T < 647.096:
        P_boiling, liquid, vapour = boiling_estimate(T), liquid_estimate(T), vapour_estimate(T)
        if abs(P / P_boiling - 1) < 0.01:
            P_boiling, liquid, vapour = boiling(T)
        if P >= P_boiling:
            low, start = 0.999 * liquid, liquid
        else:
            high = 1.001 * vapour
    return density_between(T, P, low, high, min(start, high))


def water_density(T, P):
    """The density of pure water in g/cm3, by IAPWS-95. Up to 1 % below boiling it is liquid."""
    if 250 < T < 647.096 and P < 220.64 and 0.99 < P / boiling_estimate(T) < 1.001:
        P_boiling, liquid, _ = boiling(T)
        if P < P_boiling:
            P_least, slope, _ = water_state(T, 0.97 * liquid)
            if not (P_least < P and slope > 0):
                return liquid
            return density_between(T, P, 0.97 * liquid, liquid, liquid)
    return stable_density(T, P)
