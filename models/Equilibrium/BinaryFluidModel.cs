using Fitting.Data;
using Fitting.Derivatives;
using Fitting.Modelling;
using Fitting.Models.Fluids;
using Fitting.Models.Lanes;
using Fitting.Models.Minerals;

namespace Fitting.Models.Equilibrium;

/// <summary>
/// A model of SiO2-H2O that is given by its excess Gibbs energy of mixing and a melting energy.
/// Solubility, the miscibility gap and the end point all follow from these, through solvers that every such model
/// shares.
/// </summary>
public abstract class BinaryFluidModel(MeltingEnergy melting) : EquationModel<BinaryRow>
{
    private bool? branches;
    private CachedEndPoint? lastEndPoint;

    /// <summary>ΔG of the dry melting of quartz.</summary>
    public MeltingEnergy Melting { get; } = melting;

    /// <summary>How many numbers <see cref="Terms"/> writes.</summary>
    public abstract int TermCount { get; }

    /// <inheritdoc/>
    public sealed override string? JumpMargin => Branches ? null : BinaryRow.Margin;

    /// <summary>Which term is 1/K² of the oxygen exchange, if the model has one.</summary>
    internal virtual int? HydroxylTerm => null;

    /// <summary>Whether the model's source takes the volume of pure water from Zhang and Duan (2005).</summary>
    internal virtual bool UsesZhangDuanWater => false;

    /// <summary>The equations on eight states at once.</summary>
    internal LaneEquations InLanes => field ??= NewLaneEquations();

    /// <summary>The observables of every such model.</summary>
    protected IReadOnlyList<ObservableInfo> Observables =>
        [
            Silica.MoleFraction,
            Silica.Molality,
            GapObservable(BinaryRow.Vapour),
            GapObservable(BinaryRow.Melt),
            EndPointObservable(BinaryRow.EndPointX, Silica.MoleFraction.Unit),
            EndPointObservable(BinaryRow.EndPointT, "K"),
            EndPointObservable(BinaryRow.EndPointP, "bar"),
            .. FluidProperties.OfMixing,
            .. HydroxylTerm is null ? [] : FluidProperties.OfSpeciation,
            .. FluidProperties.OfPureLiquids,
        ];

    // Equations that never read a scalar's value run on eight rows at once.
    private bool Branches => branches ??= ReadsValues();

    /// <summary>
    /// The conditions of every such model: T and P with their ranges, and optionally the composition at which to take a
    /// property instead of at saturation.
    /// </summary>
    protected static IReadOnlyList<ConditionInfo> ConditionsFor(ConditionInfo temperature, ConditionInfo pressure) =>
        [temperature, pressure, new(BinaryRow.Bulk, Silica.MoleFraction.Unit) { Optional = true }];

    /// <summary>The equations that follow a model's own in its description.</summary>
    private protected IEnumerable<string> SharedEquations =>
        [
            "$$X_OH = 2c/(b + √(b² − 4ac)),  a = 1/4 − 1/K²,  b = (1 + x)/2,  c = 2x (1 − x)$$",
            "$$G_mix = RT (x ln x + (1 − x) ln(1 − x)) + G_ex$$",
            "$x_SiO2$ is the $x$ that minimises $$(G_mix + x ΔG_melt)/(1 − x)$$",
            $"$ΔG_melt$ is {Melting.Description}",
        ];

    private protected IEnumerable<string> SharedLegend =>
        [
            .. Melting.Legend,
            "Here $x$ is the mole fraction of SiO2 in the fluid, $x_SiO2$ its value at saturation with "
                + "quartz, and $X_OH$ the amount of hydroxyl in one mole of SiO2 and H2O.",
            "$G_mix$ and $G_ex$ are the Gibbs energy of mixing and its excess part, and $ΔG_melt$ that of "
                + "melting quartz, all in J/mol.",
            Declared.Units,
        ];

    /// <summary>
    /// Computes the parts of the excess energy that do not depend on composition, at T in K and P in bar.
    /// </summary>
    public abstract void Terms<T>(T t, T p, ReadOnlySpan<T> parameters, Span<T> terms)
        where T : unmanaged, IScalar<T>;

    /// <summary>
    /// The excess Gibbs energy of mixing in J/mol, at the mole fraction x of SiO2. It is 0 for both pure liquids.
    /// </summary>
    public abstract Jet<T> Excess<T>(Jet<T> x, ReadOnlySpan<T> terms)
        where T : unmanaged, IScalar<T>;

    /// <inheritdoc/>
    public sealed override IPreparedModel Prepare(IReadOnlyList<Query> queries) =>
        Branches ? base.Prepare(queries) : SolubilityBatch.Over(base.Prepare(queries), this, queries);

    /// <inheritdoc/>
    public override IReadOnlyList<Observation> Adapt(IReadOnlyList<Observation> rows) =>
        [.. rows.Select(row => Silica.OnScale(row, Silica.MoleFraction.Name))];

    /// <inheritdoc/>
    public override string? Refusal(Conditions conditions) =>
        Silica.ForeignSolute(conditions, Info)
        ?? (conditions.IsSaturated ? Water.Refusal(conditions) : null)
        ?? StateRefusal(conditions);

    /// <inheritdoc/>
    public override IEnumerable<string> Notes(Conditions conditions, IReadOnlyList<double> parameters)
    {
        List<string> notes = [.. WaterMelting.Notes(conditions), .. WeakRegion.Notes(Info, conditions, parameters)];
        if (conditions.Find(BinaryRow.Bulk) is not { } bulk)
        {
            return notes;
        }

        var system = new BinarySystem(this, parameters);
        IReadOnlyList<Phase> phases = system.Assemblage(conditions["T"], Water.Pressure(conditions), bulk);
        if (phases is [var first, var second])
        {
            notes.Add($"a fluid of this composition is not stable here: it would become {first.Name} + {second.Name}");
        }

        return notes;
    }

    /// <inheritdoc/>
    public override IEnumerable<string> Substitutes(Query query)
    {
        if (!FluidProperties.NeedsPureLiquids(query.Observable))
        {
            return Info.Substitutes;
        }

        string water = UsesZhangDuanWater ? "Zhang & Duan (2005), on the ideal gas of IAPWS-95" : "IAPWS-95";
        return
        [
            .. Info.Substitutes,
            $"pure water is that of {water}, and pure liquid SiO₂ rests on Holland & Powell (1998).",
        ];
    }

    /// <inheritdoc/>
    public override Findings Examine(FitOutcome outcome) => PhaseFindings.Of(this, outcome);

    /// <inheritdoc/>
    protected sealed override BinaryRow PrepareRow(Query query) => new(this, query);

    /// <inheritdoc/>
    protected sealed override T Evaluate<T>(in BinaryRow row, ReadOnlySpan<T> p) => row.Evaluate(p);

    /// <summary>The end point. Its T, P and x are separate rows, so the last one found is kept.</summary>
    internal PhasePoint? EndPointAt(double[] parameters)
    {
        if (lastEndPoint is { } last && last.Parameters.AsSpan().SequenceEqual(parameters))
        {
            return last.Point;
        }

        PhasePoint? point = new BinarySystem(this, parameters).EndPoint();
        lastEndPoint = new(parameters, point);
        return point;
    }

    /// <summary>
    /// The logarithm of the activity of liquid SiO2 at saturation in quartz, −ΔG_melt/RT: equation 9 of Hunt and
    /// Manning.
    /// </summary>
    internal double LnQuartz(double t, double p) => -Melting.Energy<Real>(t, p).Value / (Physical.R * t);

    private protected virtual LaneEquations NewLaneEquations() => LaneEquations.Of(this, Branches);

    private static ObservableInfo GapObservable(string name) =>
        Silica.MoleFraction with
        {
            Name = name,
            Standard = false,
        };

    private static ObservableInfo EndPointObservable(string name, string unit) =>
        new(name, unit) { Standard = false, IsGlobal = true };

    // A fluid of given composition needs no quartz; a saturated one does.
    private string? StateRefusal(Conditions conditions)
    {
        if (conditions.Find(BinaryRow.Bulk) is { } bulk)
        {
            return bulk is > 0 and < 1 ? null : $"{BinaryRow.Bulk} must lie between 0 and 1";
        }

        double meltingEnergy = Melting.Energy<Real>(conditions["T"], Water.Pressure(conditions)).Value;
        return meltingEnergy > 0 ? null : "quartz is not stable above its dry melting point";
    }

    // A trial at one ordinary state: Wide throws if an equation asks for its value.
    private bool ReadsValues()
    {
        try
        {
            Wide[] parameters = [.. Info.PublishedValues().Select(value => (Wide)value)];
            var terms = new Wide[TermCount];
            Terms<Wide>(t: 1000, p: 10_000, parameters, terms);
            Excess(Scalar.Varying<Wide>(0.5), terms);
            return false;
        }
        catch (NotSupportedException)
        {
            return true;
        }
    }

    // A class, so that threads replace the parameters and their end point together.
    private sealed record CachedEndPoint(double[] Parameters, PhasePoint? Point);
}
