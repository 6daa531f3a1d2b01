using System.Globalization;
using System.Text.Json;
using Fitting.Chemistry;
using Fitting.Data;
using Fitting.Datasets.Reading;
using Fitting.Datasets.Selection;
using Fitting.Modelling;

namespace Fitting.Cli.Configuration;

/// <summary>One entry of a fit's "data": where rows come from, which to take, and what to make of them.</summary>
internal sealed class DataEntry
{
    // The key of a sigma that names no observable or condition.
    private const string AnyObservable = "";

    private readonly RowFilter? filter;
    private readonly Role role;
    private readonly double weight;
    private readonly Dictionary<string, (double Amount, bool Relative)> sigmas;

    public DataEntry(ConfigNode node)
    {
        Node = node.Allow(Keys);
        Kind = ((string[])["file", "fit", "study"]).FirstOrDefault(key => node[key] is not null)
            ?? throw new InputException(
                node.Where,
                "This data entry names no rows.",
                "Give it a \"study\", a \"file\" or an earlier \"fit\"."
            );
        if (
            FileKeys
                .Concat(["fit"])
                .FirstOrDefault(key => node[key] is not null && key != Kind && (Kind != "file" || key == "fit")) is
            { } misplaced
        )
        {
            throw new InputException(
                node.Require(misplaced).Where,
                $"'{misplaced}' does not go with '{Kind}'.",
                "Remove it."
            );
        }

        filter = node["where"] is { } where ? where.Placed(() => new RowFilter(where.Text)) : null;
        role = node["role"]?.Choice<Role>() ?? Role.Calibration;
        weight = node["weight"]?.Positive() ?? 1;
        sigmas =
            node["sigma"] is { } sigma && !UsesFittedSigmas
                ? sigma.Expanded(AnyObservable).Members.ToDictionary(member => member.Key, member => Amount(member))
                : [];
    }

    public static string[] FileKeys { get; } =
    ["sheet", "columns", "rename", "ignore", "observables", "bounds", "weighingError", "decimal", "encoding"];

    public static string[] Keys { get; } =
    ["study", "file", "fit", "except", "where", "role", "weight", "sigma", .. FileKeys];

    public ConfigNode Node { get; }

    /// <summary>"study", "file" or "fit".</summary>
    public string Kind { get; }

    /// <summary>Whether rows made from earlier fits take those fits' standard errors as their sigmas.</summary>
    public bool UsesFittedSigmas => Kind == "fit" && Node["sigma"] is { Kind: JsonValueKind.String, Text: "fitted" };

    /// <summary>What tells this entry's reading of a file from another's.</summary>
    public string Reading =>
        string.Join(
            ' ',
            ((string[])["sheet", "columns", "rename", "ignore", "bounds"]).Select(key =>
                Node[key]?.ToJson()?.ToJsonString().Trim('"')
            )
        );

    private IEnumerable<ConfigNode> Renamings =>
        Node["rename"] is { Kind: not JsonValueKind.Object } wrong
            ? throw wrong.Wrong("new headers by old ones, such as { \"Temp\": \"T (C)\" }")
            : (Node["rename"]?.Members ?? []).Concat(Node["columns"]?.Members ?? []);

    /// <summary>What a model needs from a table.</summary>
    public static ReadOptions OptionsFor(ModelInfo model) =>
        new()
        {
            Observables = [.. model.Observables.Where(IsUsual).Select(o => o.Name)],
            Labels = [.. model.Labels.Keys],
            FallbackObservables = [.. model.Observables.Where(o => !IsUsual(o)).Select(o => o.Name)],
            Conditions = [.. model.Conditions.Where(c => c.Default is null && !c.Optional).Select(c => c.Name)],
            OptionalConditions =
            [
                .. model.Conditions.Where(c => c.Default is not null || c.Optional).Select(c => c.Name),
            ],
        };

    /// <summary>What a model needs from a table of states at which it is to predict.</summary>
    public static ReadOptions ConditionsFor(ModelInfo model) =>
        OptionsFor(model) with
        {
            Observables = [],
            FallbackObservables = [],
            Predicted = OptionsFor(model).Observables,
        };

    /// <summary>A name to rename or ignore that is no header.</summary>
    public static InputException NoSuchColumn(string? where, string name, IEnumerable<ReadResult> tables) =>
        new(
            where,
            $"There is no column '{Names.Shorten(name)}' to rename or ignore.",
            Names.Suggest(name, tables.SelectMany(table => table.Columns).Select(column => column.Header))
        );

    /// <summary>Beside a file, "study" names the rows that have no study of their own.</summary>
    public ReadOptions FileOptions(ModelInfo model) =>
        OptionsFor(model) with
        {
            Observables = Node["observables"]
                ?.Items.Select(name => name.Choice(model.Observables.Select(o => o.Name)))
                .ToList()
                ?? OptionsFor(model).Observables,
            Study = Node["study"]?.Text,
            Sheet = Node["sheet"]?.Word,
            Columns = Node["columns"] is { Kind: not JsonValueKind.Object } list
                ? [.. list.Items.Select(Header)]
                : null,
            Rename = Renamings.DistinctBy(member => member.Key).ToDictionary(member => member.Key, Header),
            Ignore = [.. (Node["ignore"]?.Items ?? []).Select(name => name.Text)],
            Bounds = Node["bounds"] is { } bounds ? Bounds(bounds) : null,
            WeighingError = Node["weighingError"]?.Positive(),
            DecimalMark = Node["decimal"]?.Choice(".", ",")[0],
            Encoding = Node["encoding"]?.Text,
        };

    /// <summary>
    /// Refuses a name to rename or ignore that the table lacks. One under "columns" only gives a notice.
    /// </summary>
    public IEnumerable<string> CheckNames(string file, ReadResult table)
    {
        var named = (Node["rename"]?.Members.Select(member => (Name: member.Key, member.Where)) ?? []).Concat(
            Node["ignore"]?.Items.Select(item => (Name: item.Text, item.Where)) ?? []
        );
        if (named.FirstOrDefault(entry => table.Unmatched.Contains(entry.Name)) is ({ } stray, var where))
        {
            throw NoSuchColumn(where, stray, [table]);
        }

        return table.Unmatched.Select(name =>
            $"{file} has no column '{Names.Shorten(name)}', which \"columns\" renames."
        );
    }

    /// <summary>The rows that pass "except" and "where".</summary>
    public IReadOnlyList<Observation> Select(IReadOnlyList<Observation> rows)
    {
        foreach (ConfigNode pattern in Node["except"]?.Items ?? [])
        {
            var kept = rows.Where(row => !Names.Matches(pattern.Text, row.Study, ignoreCase: true)).ToList();
            rows =
                kept.Count < rows.Count
                    ? kept
                    : throw new InputException(
                        pattern.Where,
                        $"'{Names.Shorten(pattern.Text)}' matches none of this entry's studies.",
                        Names.Suggest(pattern.Text, rows.Select(row => row.Study))
                    );
        }

        if (
            sigmas.Keys.FirstOrDefault(name =>
                name != AnyObservable
                && !rows.Any(row => row.Observable == name || row.Conditions.Find(name) is not null)
            ) is
            { } stray
        )
        {
            throw new InputException(
                Node.Require("sigma").Where,
                $"None of these rows has '{Names.Shorten(stray)}'.",
                Names.Suggest(stray, rows.SelectMany(row => row.Conditions.Names.Append(row.Observable)))
            );
        }

        return filter is null ? rows : Node.Require("where").Placed(() => filter.Apply(rows));
    }

    /// <summary>A row with this entry's role and weight, and its sigmas where the row has none.</summary>
    public Observation ApplyTo(Observation row)
    {
        Conditions? conditionSigmas = row.ConditionSigmas;
        foreach (string name in sigmas.Keys)
        {
            if (
                conditionSigmas?.Find(name) is null
                && row.Conditions.Find(name) is { } value
                && Sigma(name, value) is { } sigma
            )
            {
                conditionSigmas = (conditionSigmas ?? Conditions.Of()).With(name, sigma);
            }
        }

        return row with
        {
            Role = role,
            Weight = row.Weight * weight,
            Sigma = row.Sigma ?? Sigma(row.Observable, row.Value) ?? Sigma(AnyObservable, row.Value),
            ConditionSigmas = conditionSigmas,
        };
    }

    /// <summary>Whether a row takes its sigma from a number that names neither an observable nor a share.</summary>
    public bool GivesBareSigma(Observation row) =>
        row.Sigma is null
        && !sigmas.ContainsKey(row.Observable)
        && sigmas.TryGetValue(AnyObservable, out var sigma)
        && !sigma.Relative;

    /// <summary>A positive number, or a share written in per cent.</summary>
    public static (double Amount, bool IsShare) Amount(
        ConfigNode node,
        string unit = "K, bar, mol/kg or mole fraction"
    ) =>
        node.Kind == JsonValueKind.Number ? (node.Positive(), false)
        : node.Kind == JsonValueKind.String
        && node.Text is [.. var digits, '%']
        && double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out double percent)
        && percent is > 0 and < 1e6
            ? (percent / 100, true)
        : throw node.Wrong($"a number in {unit}, or a share such as \"5%\"");

    private double? Sigma(string name, double value)
    {
        if (!sigmas.TryGetValue(name, out var sigma))
        {
            return null;
        }

        double size = sigma.Relative ? sigma.Amount * Math.Abs(value) : sigma.Amount;
        return size > 0 ? size : null;
    }

    private static BoundsColumn Bounds(ConfigNode node)
    {
        if (node.Kind != JsonValueKind.Object || (node["lower"] ?? node["upper"]) is null)
        {
            throw node.Wrong("such as { \"column\": \"Phase grown\", \"lower\": \"Per\", \"upper\": \"Br\" }");
        }

        string[] Texts(string side) => [.. (node[side]?.Items ?? []).Select(text => text.Word)];

        return new(node.Allow("column", "lower", "upper").Require("column").Text, Texts("lower"), Texts("upper"));
    }

    private static bool IsUsual(ObservableInfo observable) =>
        observable.Standard
        || observable.IsGlobal
        || observable is { IsReversed: true, Name: not "T" }
        || observable.Name.StartsWith($"{QuartzSystem.MoleFraction}_", StringComparison.Ordinal);

    private static string Header(ConfigNode node) => node.Kind == JsonValueKind.Null ? "" : node.Text;
}
