using Fitting.Derivatives;
using static Fitting.Models.Recording.Recorded;

namespace Fitting.Models.Minerals;

/// <summary>ΔG of dry melting, G(liquid SiO2) − G(quartz): the sub-model that ties a mixing model to quartz.</summary>
/// <param name="name">The name that a configuration chooses it by.</param>
/// <param name="description">One line on where it comes from.</param>
public abstract class MeltingEnergy(string name, string description)
{
    /// <summary>As in Hunt and Manning (2012), equation 6.</summary>
    public static MeltingEnergy Jackson { get; } = new FromMeltingCurve();

    /// <summary>The default stand-in for the liquid of Mao et al. (2001).</summary>
    public static MeltingEnergy HollandPowellBermanAlpha { get; } =
        new FromLiquid(
            "hp98-berman-alpha",
            "the liquid of Holland & Powell (1998) less the extended α quartz of Berman (1988)",
            Quartz.BermanAlpha
        );

    /// <summary>Every built-in choice.</summary>
    public static IReadOnlyList<MeltingEnergy> All { get; } =
    [
        Jackson,
        HollandPowellBermanAlpha,
        new FromLiquid(
            "hp98-berman",
            "the liquid of Holland & Powell (1998) less the stable quartz of Berman (1988)",
            Quartz.BermanStable
        ),
        new FromLiquid("hp98", "liquid less quartz, both of Holland & Powell (1998)", Quartz.HollandPowell),
    ];

    private enum Quartz
    {
        BermanAlpha,
        BermanStable,
        HollandPowell,
    }

    /// <summary>The name that a configuration chooses it by.</summary>
    public string Name { get; } = name;

    /// <summary>One line on where it comes from.</summary>
    public string Description { get; } = description;

    /// <summary>Its equation, if that is short, in the notation of a model.</summary>
    internal virtual IReadOnlyList<string> Legend => [];

    /// <summary>ΔG in J/mol, at T in K and P in bar.</summary>
    public abstract T Energy<T>(T t, T p)
        where T : unmanaged, IScalar<T>;

    /// <summary>
    /// The Gibbs energy of liquid SiO2 that goes with it, for volumes and heat capacities. By default, ΔG above the
    /// quartz of Holland and Powell.
    /// </summary>
    public virtual T Liquid<T>(T t, T p)
        where T : unmanaged, IScalar<T> => HollandPowellSilica.Quartz(t, p) + Energy(t, p);

    private sealed class FromMeltingCurve()
        : MeltingEnergy("jackson", "5.53 J/(mol K) times the distance to the dry melting curve of Jackson (1976)")
    {
        internal override IReadOnlyList<string> Legend =>
            ["$$ΔG_melt = 5.53 (1968.75 + 35.46 u − 0.3766 u² − T),  u = P/1000 − 6$$"];

        public override T Energy<T>(T t, T p)
        {
            T u = p / 1000 - 6;
            T melting = 1968.75 + 35.46 * u - 0.3766 * u * u;
            Label(melting, "T_melt");
            return 5.53 * (melting - t);
        }
    }

    private sealed class FromLiquid(string name, string description, Quartz quartz) : MeltingEnergy(name, description)
    {
        public override T Energy<T>(T t, T p)
        {
            T liquid = Liquid(t, p);
            T solid = quartz switch
            {
                Quartz.BermanAlpha => BermanQuartz.Alpha(t, p),
                Quartz.BermanStable => BermanQuartz.Stable(t, p),
                _ => HollandPowellSilica.Quartz(t, p),
            };
            Label(liquid, "G_liquid");
            Label(solid, "G_quartz");
            return liquid - solid;
        }

        public override T Liquid<T>(T t, T p) => HollandPowellSilica.Liquid(t, p);
    }
}
