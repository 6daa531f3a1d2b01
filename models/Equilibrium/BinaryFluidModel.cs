using Fitting.Data;
using Fitting.Derivatives;
using Fitting.Modelling;
using Fitting.Models.Fluids;
using Fitting.Models.Minerals;

namespace Fitting.Models.Equilibrium;

/// <summary>
/// A model of SiO2-H2O that is given by its excess Gibbs energy of mixing and a melting energy.
/// Solubility, the miscibility gap and the end point all follow from these, through solvers that every such model shares.
/// </summary>
public abstract class BinaryFluidModel(MeltingEnergy melting) : EquationModel<(double T, double P, double Melting, string Observable)>
{
    /// <summary>ΔG of the dry melting of quartz.</summary>
    public MeltingEnergy Melting { get; } = melting;

    /// <summary>How many numbers <see cref="Terms"/> writes.</summary>
    public abstract int TermCount { get; }

    /// <inheritdoc/>
    public sealed override string JumpMargin => "phase_margin";

    /// <summary>Which term is 1/K² of the oxygen exchange, if the model has one.</summary>
    internal virtual int? HydroxylTerm => null;

    /// <summary>Whether the model's source takes the volume of pure water from Zhang and Duan (2005).</summary>
    internal virtual bool UsesZhangDuanWater => false;

    /// <summary>The observables of every such model.</summary>
    protected static IReadOnlyList<ObservableInfo> Observables { get; } = [Silica.MoleFraction, Silica.Molality];

    /// <summary>The equations that follow a model's own in its description.</summary>
    private protected IEnumerable<string> SharedEquations =>
    [
        "X_OH = 2c/(b + √(b² − 4ac)),  a = 1/4 − 1/K²,  b = (1 + x)/2,  c = 2x (1 − x)",
        "G_mix = RT (x ln x + (1 − x) ln(1 − x)) + G_ex",
        "x_SiO2 is the x that minimises (G_mix + x ΔG_melt)/(1 − x)",
        $"ΔG_melt is {Melting.Description}",
    ];

    /// <summary>Computes the parts of the excess energy that do not depend on composition, at T in K and P in bar.</summary>
    public abstract void Terms<T>(T t, T p, ReadOnlySpan<T> parameters, Span<T> terms)
        where T : unmanaged, IScalar<T>;

    /// <summary>The excess Gibbs energy of mixing in J/mol, at the mole fraction x of SiO2. It is 0 for both pure liquids.</summary>
    public abstract Jet<T> Excess<T>(Jet<T> x, ReadOnlySpan<T> terms)
        where T : unmanaged, IScalar<T>;

    /// <inheritdoc/>
    public override IReadOnlyList<Observation> Adapt(IReadOnlyList<Observation> rows) => [.. rows.Select(row => Silica.OnScale(row, Silica.MoleFraction.Name))];

    /// <inheritdoc/>
    public override string? Refusal(Conditions conditions) =>
        Silica.ForeignSolute(conditions, Info)
        ?? (conditions.IsSaturated ? Water.Refusal(conditions) : null)
        ?? (Melting.Energy<Real>(conditions["T"], Water.Pressure(conditions)).Value > 0 ? null : "quartz is not stable above its dry melting point");

    /// <inheritdoc/>
    protected sealed override (double T, double P, double Melting, string Observable) PrepareRow(Query query)
    {
        double t = query.Conditions["T"], p = Water.Pressure(query.Conditions);
        return (t, p, Melting.Energy<Real>(t, p).Value, query.Observable);
    }

    /// <inheritdoc/>
    protected sealed override T Evaluate<T>(in (double T, double P, double Melting, string Observable) row, ReadOnlySpan<T> p)
    {
        Span<T> terms = stackalloc T[TermCount];
        Span<Real> plain = stackalloc Real[TermCount];
        Terms(row.T, row.P, p, terms);
        for (int k = 0; k < terms.Length; k++)
        {
            plain[k] = terms[k].Value;
        }

        double rt = Physical.R * row.T;
        if (SaturationSolver.SolveWithRival(new Mixture(this, plain, row.T), -row.Melting / rt) is not ({ } root, var rival))
        {
            return double.NaN;
        }

        if (row.Observable == JumpMargin)
        {
            T gap = rival is { } other ? (Excess<T>(other.X, terms).F / (1 - other.X) - Excess<T>(root.X, terms).F / (1 - root.X)) / rt : 0;
            return gap - gap.Value + (rival?.LnWater - root.LnWater ?? 1);
        }

        Jet<T> excess = Excess(Scalar.Varying<T>(root.X), terms);
        T x = Scalar.Root(root.X, excess.F + (1 - root.X) * excess.D1, rt * root.Stability / root.X);
        return row.Observable == Silica.Molality.Name ? Silica.ToMolality(x, 1) : x;
    }
}
