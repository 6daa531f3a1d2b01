using Fitting.Modelling;
using Fitting.Models.Comparison;
using Fitting.Models.Density;
using Fitting.Models.EvansSalt;
using Fitting.Models.Minerals;
using Fitting.Models.Nrtl;
using Fitting.Models.Reactions;
using Fitting.Models.Subregular;
using Fitting.Models.VanLaar;

namespace Fitting.Models;

/// <summary>The built-in models, by id.</summary>
public static class ModelCatalog
{
    private static readonly OrderedDictionary<string, Func<ModelOptions, Model>> Makers = new()
    {
        ["subregular"] = options => new SubregularModel(Melting(options)),
        ["nrtl"] = options => new NrtlModel(Melting(options)),
        ["density"] = DensityModel.From,
        ["evans-salt"] = options => new EvansSaltModel(EvansSettings.From(options)),
        ["van-laar"] = options => new VanLaarModel(options.Choice("volumes", PureVolumes.All, volumes => volumes.Name)),
        [ReactionModel.Id] = ReactionModel.From,
        ["manning-1994"] = _ => new Manning1994(),
        ["fournier-potter-1982"] = _ => new FournierPotter1982(),
        ["fournier-1983"] = _ => new Fournier1983(),
        ["von-damm-1991"] = _ => new VonDamm1991(),
        ["akinfiev-diamond-2009"] = _ => new AkinfievDiamond2009(),
        ["dolejs-manning-2010"] = DolejsManning2010.From,
        ["dew-2014"] = _ => new Dew2014(),
    };

    /// <summary>Every id.</summary>
    public static IReadOnlyList<string> Ids => [.. Makers.Keys];

    /// <summary>A model with the given settings, as in <see cref="ModelInfo.Options"/>.</summary>
    /// <exception cref="InputException">The id or a setting is unknown.</exception>
    public static Model Create(string id, IReadOnlyDictionary<string, string>? options = null)
    {
        if (!Makers.TryGetValue(id == "sverjensky-2014" ? "dew-2014" : id, out var make))
        {
            throw new InputException(null, $"There is no model '{Names.Shorten(id)}'.", Names.Suggest(id, Makers.Keys));
        }

        var settings = new ModelOptions(id, options ?? new Dictionary<string, string>());
        Model model = make(settings);
        settings.RejectOthers();
        return model;
    }

    private static MeltingEnergy? Melting(ModelOptions options) =>
        options.Choice("melting", MeltingEnergy.All, melting => melting.Name);
}
