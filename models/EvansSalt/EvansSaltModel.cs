using Fitting.Data;
using Fitting.Derivatives;
using Fitting.Modelling;
using Fitting.Models.Fluids;

namespace Fitting.Models.EvansSalt;

/// <summary>
/// Quartz solubility in chloride solutions, as a ratio to that in pure water (Evans 2007).
/// The regressed form also predicts <c>c</c> and <c>d</c> themselves, so it can be fitted to the outcomes of fits per
/// isotherm.
/// </summary>
public sealed class EvansSaltModel(EvansSettings? settings = null) : EquationModel<EvansSaltModel.Row>
{
    private readonly EvansSettings settings = settings ?? new();

    /// <inheritdoc/>
    public override ModelInfo Info => field ??= EvansDeclaration.Of(settings, Isotherm);

    private Conditions? Isotherm { get; init; }

    /// <inheritdoc/>
    public override Model Specialise(IReadOnlyCollection<string> named, IReadOnlyList<Observation> rows)
    {
        var salty = rows.Where(row =>
                row is { Role: Role.Calibration, Exclusion: null } && row.Conditions.Find("T") is not null
            )
            .Where(row =>
                (row.Conditions.IsSaturated || row.Conditions.Find("P") is not null)
                && Water.Refusal(row.Conditions) is null
                && Present(row.Conditions).Any()
            )
            .ToList();
        Conditions[] states = [.. salty.Select(row => EvansReference.PureState(row.Conditions)).Distinct()];
        bool perIsotherm =
            named.Any(name => name is "c" or "d" or ['c' or 'd', '_', ..])
            || (states.Length == 1 && !named.Any(name => EvansEquation.Regression.Any(p => p.Name == name)));
        EvansSettings chosen = settings with
        {
            Coefficients = settings.Coefficients ?? (perIsotherm ? EvansCoefficients.Isotherm : settings.Form),
            Salts = settings.Salts
                ?? (
                    salty.Count > 0
                        ? [.. EvansSettings.KnownSalts.Intersect(salty.SelectMany(row => Present(row.Conditions)))]
                        : null
                ),
        };
        return new EvansSaltModel(chosen) { Isotherm = states is [var only] ? only : null };
    }

    /// <inheritdoc/>
    public override IReadOnlyList<Observation> Adapt(IReadOnlyList<Observation> rows) =>
        [
            .. EvansReference
                .ToRatios(rows, settings)
                .Select(row =>
                    row.Observable is "c" or "d" && row.Labels?.GetValueOrDefault("salt") is { } salt and not "NaCl"
                        ? row with
                        {
                            Exclusion = row.Exclusion ?? $"c and d are regressed for NaCl, not {salt}",
                        }
                        : row
                ),
        ];

    /// <inheritdoc/>
    public override string? Refusal(Conditions conditions) =>
        Silica.ForeignSolute(conditions, Info)
        ?? Water.Refusal(conditions)
        ?? Present(conditions)
            .Where(IsTabulated)
            .Select(salt =>
                EvansTable.Find(salt, conditions) switch
                {
                    null => $"c and d of {salt} are known only at the isotherms of Table 2; fit them per isotherm",
                    { N: not null } when Present(conditions).Count() > 1 =>
                        $"Table 2 has no c and d for {salt} here, so it cannot be mixed with other salts",
                    _ => null,
                }
            )
            .FirstOrDefault(reason => reason is not null);

    /// <inheritdoc/>
    public override IEnumerable<string> Notes(Conditions conditions, IReadOnlyList<double> parameters)
    {
        Row row = PrepareRow(new(conditions, EvansDeclaration.Ratio));
        Real[] p = [.. parameters.Select(value => new Real(value))];
        var coefficients = row.Salts.Select(salt => Coefficients<Real>(row, salt, p)).ToList();
        return
        [
            .. BrinePhases.Notes(conditions),
            .. coefficients.Any(k => k.C.Value < 0)
                ? ["c is negative, which has no physical meaning"]
                : Array.Empty<string>(),
            .. coefficients.Any(k => k.D.Value < 0)
                ? ["d is negative, so more than all of the salt is dissociated"]
                : Array.Empty<string>(),
        ];
    }

    /// <inheritdoc/>
    public override IEnumerable<string> Substitutes(Query query) =>
        Silica.IsSolubility(query.Observable)
            ?
            [
                $"the model gives only a ratio; the solubility in pure water is that of the model '{settings.PureWater.Info.Id}', as published.",
            ]
            : [];

    /// <inheritdoc/>
    public override Findings Examine(FitOutcome outcome)
    {
        int states = outcome
            .Rows.Where(row => row.Role == Role.Calibration)
            .DistinctBy(row => EvansReference.PureState(row.Conditions))
            .Count();
        return settings.Form == EvansCoefficients.Isotherm && states > 1
            ? new(
                [],
                [
                    $"One set of coefficients was fitted across {states} different temperatures and pressures. For a fit per isotherm, add \"groupBy\": [\"T\", \"P\"].",
                ]
            )
            : new(
                [
                    .. EvansRegressions.Of([
                        .. outcome.Rows.Where(row => row is { Role: Role.Calibration, Kind: ObservationKind.Point }),
                    ]),
                ],
                []
            );
    }

    /// <inheritdoc/>
    protected override Row PrepareRow(Query query)
    {
        Conditions conditions = query.Conditions,
            pure = EvansReference.PureState(conditions);
        string[] salts = [.. Present(conditions)];
        return new()
        {
            Observable = query.Observable,
            State = EvansState.Of(conditions),
            X = [.. salts.Select(salt => conditions["x_" + salt])],
            Salts =
            [
                .. salts.Select(salt =>
                    (
                        2 * settings.ActiveSalts.ToList().IndexOf(salt),
                        IsTabulated(salt) ? EvansTable.Find(salt, conditions) : null
                    )
                ),
            ],
            Reference =
                Silica.IsSolubility(query.Observable) && settings.PureWater.Obstacle(pure) is null
                    ? settings.PureWater.Predict(pure, Silica.MoleFraction.Name)
                    : double.NaN,
            WaterFraction = Silica.WaterFraction(conditions),
        };
    }

    /// <inheritdoc/>
    protected override T Evaluate<T>(in Row row, ReadOnlySpan<T> p)
    {
        if (row.Observable is "c" or "d")
        {
            return row.Observable == "c" ? EvansEquation.C(row.State, p) : EvansEquation.D(row.State, p);
        }

        ReadOnlySpan<T> stoichiometry = p[^EvansEquation.Stoichiometry.Length..];
        Span<T> alpha = stackalloc T[row.X.Length],
            c = stackalloc T[row.X.Length];
        T n = stoichiometry[0];
        for (int j = 0; j < row.X.Length; j++)
        {
            (c[j], T d) = Coefficients(row, row.Salts[j], p);
            (alpha[j], n) = row.Salts[j].Tabulated?.N is { } hydration
                ? ((T)0, (T)hydration)
                : (EvansEquation.Dissociated(settings.Dissociation, d, row.X[j]), n);
        }

        T ratio = EvansEquation.Ratio(row.X, alpha, c, n, stoichiometry);
        return row.Observable == EvansDeclaration.Ratio ? ratio
            : row.Observable == Silica.MoleFraction.Name ? ratio * row.Reference
            : Silica.ToMolality(ratio * row.Reference, row.WaterFraction);
    }

    private static IEnumerable<string> Present(Conditions conditions) =>
        EvansSettings.KnownSalts.Where(salt => conditions.Find("x_" + salt) > 0);

    private bool IsTabulated(string salt) =>
        settings.Form == EvansCoefficients.Table || (settings.Form == EvansCoefficients.Regressed && salt != "NaCl");

    private (T C, T D) Coefficients<T>(Row row, (int Index, EvansIsotherm? Tabulated) salt, ReadOnlySpan<T> p)
        where T : unmanaged, IScalar<T> =>
        salt.Tabulated is { } table ? (table.C ?? 0, table.D ?? 0)
        : settings.Form == EvansCoefficients.Regressed ? (EvansEquation.C(row.State, p), EvansEquation.D(row.State, p))
        : settings.Dissociation == EvansDissociation.None ? (0, 0)
        : (p[salt.Index], p[salt.Index + 1]);

    /// <summary>What the model keeps of a query.</summary>
    public sealed class Row
    {
        internal string Observable { get; init; } = "";

        internal EvansState State { get; init; }

        internal double[] X { get; init; } = [];

        internal (int Index, EvansIsotherm? Tabulated)[] Salts { get; init; } = [];

        internal double Reference { get; init; }

        internal double WaterFraction { get; init; }
    }
}
