def stable_solubility(G_ex, dG_melt, T, P):
    """The x that minimises (G_mix + x*dG_melt)/(1 - x): the stable fluid saturated in quartz.

    Each local minimum is a rising root of h = ln a(SiO2) + dG_melt/RT, and the lowest is the one
    with the least activity of water. The search is in u = ln(x/(1 - x)). A cell is halved until h
    is monotonic in it or cannot reach 0, which tells the roots apart even near a critical point.
    """
    RT = 8.314462618 * T

    def ln_activities(u):
        x = 1 / (1 + math.exp(-u))
        step = 1e-20 * x  # A complex step gives the derivative of G_ex without cancellation.
        G = G_ex(complex(x, step))
        g, slope = G.real / RT, G.imag / step / RT
        return math.log(x) + g + (1 - x) * slope, -math.log1p(math.exp(u)) + g - x * slope

    def h(u):
        return ln_activities(u)[0] + dG_melt / RT

    def node(u):
        return u, h(u), (h(u + 1e-4) - h(u - 1e-4)) / 2e-4

    grid = [-300, -36, -24, -16, -11, -8, -6, -4.5, -3.5, -2.75, -2, -1.5, -1, -0.5, 0]
    nodes = [node(u) for u in grid + [0.5, 1, 1.5, 2, 2.75, 3.5, 4.5, 6, 8, 11, 16, 24, 34]]
    cells, roots = list(zip(nodes, nodes[1:])), []
    for _ in range(40000 if nodes[0][1] < 0 else 0):
        if not cells:
            stable = min(roots, key=lambda u: ln_activities(u)[1], default=math.nan)
            return 1 / (1 + math.exp(-stable))
        left, right = cells.pop()
        (a, h_a, slope_a), (b, h_b, slope_b) = left, right
        slopes = slope_a, slope_b, 1.5 * (h_b - h_a) / (b - a) - 0.25 * (slope_a + slope_b)
        least, most = min(slopes), max(slopes)
        if h_a * h_b > 0 and abs(h_a + h_b) > 3 * (b - a) * max(most, -least):
            continue
        if not (least > 0.4 * most or most < 0.4 * least or b - a < 1e-6):
            middle = node((a + b) / 2)
            cells += [(left, middle), (middle, right)]
        elif h_a < 0 <= h_b:
            roots.append(bisect(h, a, b))
    warn(f"no stable fluid was found at {T} K and {P} bar")
    return math.nan
