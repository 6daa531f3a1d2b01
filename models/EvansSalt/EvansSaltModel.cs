using System.Runtime.InteropServices;
using Fitting.Data;
using Fitting.Derivatives;
using Fitting.Modelling;
using Fitting.Models.Fluids;
using Fitting.Models.Recording;

namespace Fitting.Models.EvansSalt;

/// <summary>
/// Quartz solubility in chloride solutions, as a ratio to that in pure water (Evans 2007).
/// The regressed form also predicts <c>c</c> and <c>d</c> themselves, so it can be fitted to the outcomes of fits per
/// isotherm.
/// </summary>
public sealed class EvansSaltModel(EvansSettings? settings = null) : EquationModel<EvansSaltModel.Row>
{
    internal const string NegativeC = "c is negative, which has no physical meaning";
    internal const string NegativeD = "d is negative, so more than all of the salt is dissociated";

    // The only salt that equations 16 and 17 describe.
    private const string RegressedSalt = "NaCl";

    private readonly EvansSettings settings = settings ?? new();

    /// <inheritdoc/>
    public override ModelInfo Info => field ??= EvansDeclaration.Of(settings, Isotherm);

    internal EvansSettings Settings => settings;

    private Conditions? Isotherm { get; init; }

    /// <inheritdoc/>
    public override Model Specialise(IReadOnlyCollection<string> named, IReadOnlyList<Observation> rows)
    {
        Conditions[] brines = [.. rows.Where(IsCalibrationInBrine).Select(row => row.Conditions)];
        Conditions[] isotherms = [.. brines.Select(EvansReference.PureState).Distinct()];
        string[]? salts =
            brines.Length > 0 ? [.. EvansSettings.KnownSalts.Intersect(brines.SelectMany(SaltsIn))] : null;

        bool namesCOrD = named.Any(name => name is EvansDeclaration.C or EvansDeclaration.D or ['c' or 'd', '_', ..]);
        bool namesRegression = named.Any(name => EvansEquation.Regression.Any(parameter => parameter.Name == name));
        bool perIsotherm = namesCOrD || (isotherms.Length == 1 && !namesRegression);
        EvansCoefficients form = perIsotherm ? EvansCoefficients.Isotherm : settings.Form;

        EvansSettings chosen = settings with
        {
            Coefficients = settings.Coefficients ?? form,
            Salts = settings.Salts ?? salts,
        };
        return new EvansSaltModel(chosen) { Isotherm = isotherms is [var only] ? only : null };
    }

    /// <inheritdoc/>
    public override IReadOnlyList<Observation> Adapt(IReadOnlyList<Observation> rows)
    {
        // A run on another solid must not become the pure-water reference of its neighbours.
        Observation[] screened =
        [
            .. rows.Select(row => row with { Exclusion = row.Exclusion ?? this.ForeignSolid(row) }),
        ];
        return [.. EvansReference.ToRatios(screened, settings).Select(ExcludeCoefficientOfOtherSalt)];
    }

    /// <inheritdoc/>
    public override string? Refusal(Conditions conditions) =>
        Silica.ForeignSolute(conditions, Info) ?? Water.Refusal(conditions) ?? TableRefusal(conditions);

    /// <inheritdoc/>
    public override IEnumerable<string> Notes(Conditions conditions, IReadOnlyList<double> parameters)
    {
        Row row = PrepareRow(new(conditions, EvansDeclaration.Ratio));
        Real[] p = [.. parameters.Select(value => new Real(value))];
        var coefficients = row.Salts.Select(salt => Coefficients<Real>(row, salt, p)).ToList();

        List<string> notes = [.. WaterMelting.Notes(conditions), .. BrinePhases.Notes(conditions)];
        if (coefficients.Any(salt => salt.C.Value < 0))
        {
            notes.Add(NegativeC);
        }

        if (coefficients.Any(salt => salt.D.Value < 0))
        {
            notes.Add(NegativeD);
        }

        return notes;
    }

    /// <inheritdoc/>
    public override IEnumerable<string> Substitutes(Query query)
    {
        if (!Silica.IsSolubility(query.Observable))
        {
            return [];
        }

        return
        [
            "the model gives only a ratio; "
                + $"the solubility in pure water is that of the model '{settings.PureWater.Info.Id}', as published.",
        ];
    }

    /// <inheritdoc/>
    public override Findings Examine(FitOutcome outcome)
    {
        Observation[] calibration = [.. outcome.Rows.Where(row => row.Role == Role.Calibration)];
        int isotherms = calibration.DistinctBy(row => EvansReference.PureState(row.Conditions)).Count();
        if (settings.Form == EvansCoefficients.Isotherm && isotherms > 1)
        {
            string warning =
                $"One set of coefficients was fitted across {isotherms} different temperatures and pressures. "
                + "For a fit per isotherm, add \"groupBy\": [\"T\", \"P\"].";
            return new(Tables: [], Warnings: [warning]);
        }

        Observation[] points = Array.FindAll(calibration, row => row.Kind == ObservationKind.Point);
        return new(Tables: [.. EvansRegressions.Of(points)], Warnings: []);
    }

    /// <inheritdoc/>
    protected override Row PrepareRow(Query query)
    {
        Conditions conditions = query.Conditions;
        Conditions pure = EvansReference.PureState(conditions);
        string[] salts = [.. SaltsIn(conditions)];
        bool hasReference = Silica.IsSolubility(query.Observable) && settings.PureWater.Obstacle(pure) is null;
        return new()
        {
            Observable = query.Observable,
            State = EvansState.Of(conditions),
            X = [.. salts.Select(salt => conditions["x_" + salt])],
            Salts = [.. salts.Select(salt => SourceOf(salt, conditions))],
            Reference = hasReference ? settings.PureWater.Predict(pure, Silica.MoleFraction.Name) : double.NaN,
            WaterFraction = Silica.WaterFraction(conditions),
        };
    }

    /// <inheritdoc/>
    protected override T Evaluate<T>(in Row row, ReadOnlySpan<T> p)
    {
        if (row.Observable == EvansDeclaration.C)
        {
            return EvansEquation.C(row.State, p);
        }

        if (row.Observable == EvansDeclaration.D)
        {
            return EvansEquation.D(row.State, p);
        }

        ReadOnlySpan<T> stoichiometry = p[^EvansEquation.Stoichiometry.Length..];
        T n = stoichiometry[0];
        Span<T> alpha = stackalloc T[row.X.Length];
        Span<T> c = stackalloc T[row.X.Length];
        for (int j = 0; j < row.X.Length; j++)
        {
            (c[j], T d) = Coefficients(row, row.Salts[j], p);
            if (row.Salts[j].Tabulated?.N is { } tabulatedN)
            {
                // Table 2 describes this isotherm by n alone, without dissociation: equation 19.
                alpha[j] = 0;
                n = tabulatedN;
            }
            else
            {
                alpha[j] = EvansEquation.Alpha<T>(settings.Dissociation, d, row.X[j]);
            }
        }

        T ratio = EvansEquation.Ratio<T>(MemoryMarshal.Cast<double, Known<T>>(row.X), alpha, c, n, stoichiometry);
        if (row.Observable == EvansDeclaration.Ratio)
        {
            return ratio;
        }

        T xSiO2 = ratio * row.Reference;
        return row.Observable == Silica.MoleFraction.Name ? xSiO2 : Silica.ToMolality(xSiO2, row.WaterFraction);
    }

    private static IEnumerable<string> SaltsIn(Conditions conditions) =>
        EvansSettings.KnownSalts.Where(salt => conditions.Find("x_" + salt) > 0);

    private static bool IsCalibrationInBrine(Observation row)
    {
        Conditions conditions = row.Conditions;
        bool isCalibration = row is { Role: Role.Calibration, Exclusion: null };
        bool hasTemperature = conditions.Find("T") is not null;
        bool hasPressure = conditions.IsSaturated || conditions.Find("P") is not null;
        return isCalibration
            && hasTemperature
            && hasPressure
            && Water.Refusal(conditions) is null
            && SaltsIn(conditions).Any();
    }

    private static Observation ExcludeCoefficientOfOtherSalt(Observation row)
    {
        bool isCoefficient = row.Observable is EvansDeclaration.C or EvansDeclaration.D;
        string? salt = row.Labels?.GetValueOrDefault("salt");
        if (!isCoefficient || salt is null or RegressedSalt)
        {
            return row;
        }

        return row with
        {
            Exclusion = row.Exclusion ?? $"c and d are regressed for NaCl, not {salt}",
        };
    }

    internal bool IsTabulated(string salt) =>
        settings.Form == EvansCoefficients.Table || (settings.IsRegressed && salt != RegressedSalt);

    private string? TableRefusal(Conditions conditions)
    {
        string[] salts = [.. SaltsIn(conditions)];
        foreach (string salt in salts.Where(IsTabulated))
        {
            if (EvansTable.Find(salt, conditions) is not { } isotherm)
            {
                return $"c and d of {salt} are known only at the isotherms of Table 2; fit them per isotherm";
            }

            if (isotherm.N is not null && salts.Length > 1)
            {
                return $"Table 2 has no c and d for {salt} here, so it cannot be mixed with other salts";
            }
        }

        return null;
    }

    private CoefficientSource SourceOf(string salt, Conditions conditions) =>
        new(
            FirstParameter: EvansDeclaration.ParametersPerSalt * settings.ActiveSalts.ToList().IndexOf(salt),
            Tabulated: IsTabulated(salt) ? EvansTable.Find(salt, conditions) : null
        );

    // With the equilibrium dissociation, D is K3.
    private (T C, T D) Coefficients<T>(Row row, CoefficientSource source, ReadOnlySpan<T> p)
        where T : unmanaged, IScalar<T>
    {
        if (source.Tabulated is { } table)
        {
            return (table.C ?? 0, table.D ?? 0);
        }

        if (settings.IsRegressed)
        {
            return (EvansEquation.C(row.State, p), EvansEquation.D(row.State, p));
        }

        if (settings.Dissociation == EvansDissociation.None)
        {
            return (0, 0);
        }

        return (p[source.FirstParameter], p[source.FirstParameter + 1]);
    }

    /// <summary>Where the c and d of one salt are found.</summary>
    /// <param name="FirstParameter">The index of its c, in a fit per isotherm.</param>
    /// <param name="Tabulated">Its row of Table 2, if they come from there.</param>
    internal readonly record struct CoefficientSource(int FirstParameter, EvansIsotherm? Tabulated);

    /// <summary>What the model keeps of a query.</summary>
    public sealed class Row
    {
        internal string Observable { get; init; } = "";

        internal EvansState State { get; init; }

        /// <summary>The apparent mole fraction of each salt that is present.</summary>
        internal double[] X { get; init; } = [];

        /// <summary>In the order of <see cref="X"/>.</summary>
        internal CoefficientSource[] Salts { get; init; } = [];

        /// <summary>X(SiO2, ref), the solubility in pure water; NaN if it is not needed or not known.</summary>
        internal double Reference { get; init; }

        internal double WaterFraction { get; init; }
    }
}
