def zhang_duan_density(T, P):
    """The density of water in g/cm3, by Zhang & Duan (2005)."""

    def shortfall(V):
        return P - zhang_duan_pressure(T, 1 / V)

    # The pressure turns over at very small volumes, so the root is approached from the dilute side.
    V = max(300, 2 * 83.144 * T / P)
    while V > 5 and shortfall(0.98 * V) > 0:
        V *= 0.98
    return 18.01528 / bisect(shortfall, 0.98 * V, V) if V > 5 else math.nan
