def water_expansivity(T, rho):
    """The thermal expansivity of water in 1/K, at a density in g/cm3."""
    if math.isnan(rho):
        return math.nan
    _, slope, _ = water_state(T, rho)
    # iapws gives (dP/dT)/P, and P in kPa.
    state = iapws95()._Helmholtz(1000 * float(rho), float(T))
    return float(state["alfap"] * state["P"]) / 100 / (rho * slope)
