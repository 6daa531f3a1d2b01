using System.Runtime.CompilerServices;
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
    private Tuple<double[], PhasePoint?>? lastEndPoint;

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

    /// <summary>The observables of every such model.</summary>
    protected IReadOnlyList<ObservableInfo> Observables =>
        [
            Silica.MoleFraction,
            Silica.Molality,
            .. ((string[])[BinaryRow.Vapour, BinaryRow.Melt]).Select(name =>
                Silica.MoleFraction with
                {
                    Name = name,
                    Standard = false,
                }
            ),
            .. BinaryRow.EndPoint.Zip([Silica.MoleFraction.Unit, "K", "bar"], (name, unit) =>
                new ObservableInfo(name, unit) { Standard = false, IsGlobal = true }
            ),
            .. FluidProperties.OfMixing,
            .. HydroxylTerm is null ? [] : FluidProperties.OfSpeciation,
            .. FluidProperties.OfPureLiquids,
        ];

    // Equations that never read a scalar's value run on eight rows at once.
    private bool Branches
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => branches ?? (branches = ReadsValues()).Value;
    }

    /// <summary>
    /// The conditions of every such model: T and P with their ranges, and optionally the composition at which to take a
    /// property instead of at saturation.
    /// </summary>
    protected static IReadOnlyList<ConditionInfo> ConditionsFor(ConditionInfo temperature, ConditionInfo pressure) =>
        [temperature, pressure, new(BinaryRow.Bulk, Silica.MoleFraction.Unit) { Optional = true }];

    /// <summary>The equations that follow a model's own in its description.</summary>
    private protected IEnumerable<string> SharedEquations =>
        [
            "X_OH = 2c/(b + √(b² − 4ac)),  a = 1/4 − 1/K²,  b = (1 + x)/2,  c = 2x (1 − x)",
            "G_mix = RT (x ln x + (1 − x) ln(1 − x)) + G_ex",
            "x_SiO2 is the x that minimises (G_mix + x ΔG_melt)/(1 − x)",
            $"ΔG_melt is {Melting.Description}",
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
        ?? (
            conditions.Find(BinaryRow.Bulk) is { } bulk
                ? (bulk is > 0 and < 1 ? null : $"{BinaryRow.Bulk} must lie between 0 and 1")
            : Melting.Energy<Real>(conditions["T"], Water.Pressure(conditions)).Value > 0 ? null
            : "quartz is not stable above its dry melting point"
        );

    /// <inheritdoc/>
    public override IEnumerable<string> Notes(Conditions conditions, IReadOnlyList<double> parameters) =>
        conditions.Find(BinaryRow.Bulk) is { } bulk
        && new BinarySystem(this, parameters).Assemblage(conditions["T"], Water.Pressure(conditions), bulk)
            is [var first, var second]
            ? [$"a fluid of this composition is not stable here: it would become {first.Name} + {second.Name}"]
            : [];

    /// <inheritdoc/>
    public override IEnumerable<string> Substitutes(Query query) =>
        !FluidProperties.OfPureLiquids.Any(o => o.Name == query.Observable)
            ? Info.Substitutes
            :
            [
                .. Info.Substitutes,
                $"pure water is that of {(UsesZhangDuanWater ? "Zhang & Duan (2005), on the ideal gas of IAPWS-95" : "IAPWS-95")}, and pure liquid SiO₂ rests on Holland & Powell (1998).",
            ];

    /// <inheritdoc/>
    public override Findings Examine(FitOutcome outcome) => PhaseFindings.Of(this, outcome);

    /// <inheritdoc/>
    protected sealed override BinaryRow PrepareRow(Query query) => new(this, query);

    /// <inheritdoc/>
    protected sealed override T Evaluate<T>(in BinaryRow row, ReadOnlySpan<T> p) => row.Evaluate(p);

    /// <summary>The excess energy of eight states; one by one for equations that branch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Jet<Wide> ExcessInLanes(Wide x, ReadOnlySpan<Wide> terms) =>
        Branches ? LaneByLane(x, [.. terms]) : Excess(Scalar.Varying(x), terms);

    /// <summary>The end point. Its T, P and x are separate rows, so the last one found is kept.</summary>
    internal PhasePoint? EndPointAt(double[] parameters) =>
        (
            lastEndPoint is { } last && last.Item1.AsSpan().SequenceEqual(parameters)
                ? last
                : lastEndPoint = new(parameters, new BinarySystem(this, parameters).EndPoint())
        ).Item2;

    private Jet<Wide> LaneByLane(Wide x, Wide[] terms)
    {
        Jet<Real>[] lanes =
        [
            .. Enumerable
                .Range(0, Wide.Count)
                .Select(lane =>
                    Excess(
                        Scalar.Varying<Real>(x.Lanes[lane]),
                        Array.ConvertAll(terms, term => new Real(term.Lanes[lane]))
                    )
                ),
        ];
        return new(
            Wide.Of(lane => lanes[lane].F.Value),
            Wide.Of(lane => lanes[lane].D1.Value),
            Wide.Of(lane => lanes[lane].D2.Value)
        );
    }

    private bool ReadsValues()
    {
        try
        {
            var terms = new Wide[TermCount];
            Terms<Wide>(1000, 10_000, [.. Info.PublishedValues().Select(value => (Wide)value)], terms);
            Excess(Scalar.Varying<Wide>(0.5), terms);
            return false;
        }
        catch (NotSupportedException)
        {
            return true;
        }
    }
}
