namespace Fitting.Models.Reactions;

/// <summary>What is known of the binary fluid beside a reaction's minerals.</summary>
/// <param name="Released">The species that the reaction gives off; null if that is open, or differs by row.</param>
/// <param name="Diluent">The component other than water; null if it is open.</param>
internal sealed record ReactionFluid(Species? Released, Species? Diluent)
{
    public const string Examples = "H2O, CO2, H2O-NaCl, H2O-CO2, or both parts, as in 'H2O in H2O-CO2'";

    public static ReactionFluid Open { get; } = new(null, null);

    /// <summary>Reads a species, a system, or both; null if the text is none of these or contradicts itself.</summary>
    public static ReactionFluid? Parse(string text)
    {
        string plain = text.ToUpperInvariant()
            .Replace('₂', '2')
            .Replace('–', '-')
            .Replace('+', '-')
            .Replace(" - ", "-", StringComparison.Ordinal)
            .Replace("WATER", "H2O", StringComparison.Ordinal);
        ReactionFluid? fluid = Open;
        foreach (string word in plain.Split([' ', ','], StringSplitOptions.RemoveEmptyEntries))
        {
            ReactionFluid? part = word switch
            {
                "H2O" or "DEHYDRATION" => new(Species.H2O, null),
                "CO2" or "DECARBONATION" => new(Species.CO2, Species.CO2),
                "H2O-CO2" or "CO2-H2O" => new(null, Species.CO2),
                "H2O-NACL" or "NACL-H2O" or "NACL" or "BRINE" => new(Species.H2O, Species.NaCl),
                "IN" or "ANY" => Open,
                _ => null,
            };
            fluid = part is null ? null : fluid?.With(part);
        }

        return fluid;
    }

    /// <summary>What both say; null if they disagree.</summary>
    public ReactionFluid? With(ReactionFluid other)
    {
        var both = new ReactionFluid(Released ?? other.Released, Diluent ?? other.Diluent);
        bool agree =
            (other.Released ?? both.Released) == both.Released && (other.Diluent ?? both.Diluent) == both.Diluent;
        return agree ? both : null;
    }

    /// <summary>The name of the system, such as H2O-NaCl; null if it is open.</summary>
    public string? System => Diluent is null ? null : $"H2O-{Diluent.Formula}";

    /// <summary>The text that <see cref="Parse"/> turns back into this.</summary>
    public override string ToString() =>
        Released is not null && System is not null
            ? $"{Released.Formula} in {System}"
            : Released?.Formula ?? System ?? "any";
}
