def lowest_root(function, low, high):
    """The lowest root between two limits, or nan. A pole or a jump across 0 is no root.

    As in solfit, the function is sampled on 64 even cells and on finer ones towards both limits,
    and wherever the samples dip towards 0 the dip is searched for a pair of roots.
    """
    low, high = float(low), float(high)
    if not (low < high and math.isfinite(high - low)):
        return Real(math.nan)

    def at(x):
        return x, float(function(Real(x)))

    def opposite(a, b):
        return a[1] < 0 < b[1] or b[1] < 0 < a[1]

    def middle(a, b):  # Halves the count of the numbers between two, whatever their size.
        rank_a, rank_b = struct.unpack("<2q", struct.pack("<2d", abs(a), abs(b)))
        both = (-rank_a if a < 0 else rank_a) + (-rank_b if b < 0 else rank_b)
        return math.copysign(struct.unpack("<d", struct.pack("<q", abs(both) // 2))[0], both)

    def edge_of_domain(inside, outside):
        while middle(inside[0], outside) not in (inside[0], outside):
            probe = at(middle(inside[0], outside))
            inside, outside = (inside, probe[0]) if math.isnan(probe[1]) else (probe, outside)
        return inside

    def samples():
        near = [4.0**-k / 64 for k in range(1, 21)]
        last = None
        for share in sorted([k / 64 for k in range(65)] + near + [1 - share for share in near]):
            x = high if share == 1 else min(low + share * (high - low), high)
            if last is None or x > last[0]:
                sample = at(x)
                if last and math.isnan(last[1]) != math.isnan(sample[1]):
                    inside, outside = (last, sample) if math.isnan(sample[1]) else (sample, last)
                    yield edge_of_domain(inside, outside[0])
                yield sample
                last = sample

    def narrow(left, right):
        # False position with the Illinois rule. Every fourth step is a halving.
        weights, moved, step = [left[1], right[1]], None, 0
        while math.nextafter(left[0], math.inf) < right[0]:
            step += 1
            spread = weights[0] - weights[1]
            if step % 4 == 0 or spread == 0 or not math.isfinite(spread):
                x = middle(left[0], right[0])
            else:
                x = left[0] + weights[0] / spread * (right[0] - left[0])
            inner = math.nextafter(left[0], math.inf), math.nextafter(right[0], -math.inf)
            probe = at(min(max(x, inner[0]), inner[1]))
            if probe[1] == 0 or math.isnan(probe[1]):
                return probe[0] if probe[1] == 0 else math.nan
            side = 0 if opposite(probe, right) else 1
            left, right = (probe, right) if side == 0 else (left, probe)
            weights[side] = probe[1]
            weights[1 - side] /= 2 if moved == side else 1
            moved = side
        reach = 1e-6 * max(abs(left[0]), min(1, high - low))
        sides = (at(max(low, left[0] - reach)), left), (at(min(high, right[0] + reach)), right)
        around = sum(abs(far[1] - near[1]) for far, near in sides if math.isfinite(far[1]))
        between = abs(right[1] - left[1])
        if not (math.isfinite(between) and between <= 1e-3 * around):
            return math.nan
        return left[0] if abs(left[1]) <= abs(right[1]) else right[0]

    def beyond_zero(start, bottom, end):  # Golden sections, until the sign changes.
        for _ in range(40):
            rightwards = end - bottom[0] > bottom[0] - start
            probe = at(bottom[0] + 0.381966011250105 * ((end if rightwards else start) - bottom[0]))
            if probe[1] == 0 or opposite(probe, bottom):
                return probe
            if abs(probe[1]) < abs(bottom[1]):
                start, end = (bottom[0], end) if rightwards else (start, bottom[0])
                bottom = probe
            else:
                start, end = (start, probe[0]) if rightwards else (probe[0], end)
        return None

    roots = []
    before = last = math.nan, math.nan
    for sample in samples():
        depth = abs(last[1])
        if sample[1] == 0:
            roots.append(sample[0])
        elif opposite(last, sample):
            roots.append(narrow(last, sample))
        elif 0 < (1 + 1e-12) * depth < abs(before[1]) and depth <= abs(sample[1]):
            beyond = None if opposite(before, last) else beyond_zero(before[0], last, sample[0])
            if beyond and beyond[1] == 0:
                roots.append(beyond[0])
            elif beyond:
                roots += [narrow(before, beyond), narrow(beyond, sample)]
        before, last = last, sample

    roots = [root for root in roots if not math.isnan(root)]
    if any(abs(root - roots[0]) > 1e-10 * abs(roots[0]) for root in roots):
        warn("an equation has several roots within its limits, and the lowest is taken")
    return Real(roots[0] if roots else math.nan)
