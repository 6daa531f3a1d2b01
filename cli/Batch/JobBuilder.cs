using System.Security.Cryptography;
using Fitting.Chemistry;
using Fitting.Cli.Configuration;
using Fitting.Data;
using Fitting.Datasets.Database;
using Fitting.Datasets.Reading;
using Fitting.Modelling;
using Fitting.Models;
using Fitting.Models.Fluids;
using Fitting.Models.Formulas;
using Fitting.Reports;
using Fitting.Results;

namespace Fitting.Cli.Batch;

/// <summary>What the entries of a configuration have drawn on, or tried to.</summary>
/// <param name="Files">As the configuration writes them.</param>
/// <param name="Paths">The same files, and the folders of the database, as full paths.</param>
internal sealed record Sources(HashSet<string> Files, HashSet<Study> Studies, HashSet<string> Paths);

/// <summary>Turns the entries of a configuration into jobs: makes each model and loads its rows.</summary>
/// <param name="earlier">The results of the entries that have run, by entry name.</param>
internal sealed class JobBuilder(
    JobConfig config,
    StudyDatabase database,
    IReadOnlyDictionary<string, List<FitResult>> earlier
)
{
    // The columns by which the entry being built splits parameters.
    private IReadOnlyList<string> labelColumns = [];

    public Sources Read { get; } = new([], [], [.. database.Folders]);

    /// <summary>The earlier entries whose results an entry uses.</summary>
    public static IEnumerable<string> Dependencies(FitEntry entry) =>
        (entry.Node["data"]?.Items ?? [])
            .Select(data => data.Kind == System.Text.Json.JsonValueKind.Object ? data["fit"] : null)
            .Append(entry.Node["parameterSet"])
            .Append(StudySettings.AnchorSet(entry.Node))
            .Append(ActivitySource.Of(entry.Node))
            .Where(node => node?.Kind == System.Text.Json.JsonValueKind.String)
            .Select(node => node!.Text);

    public Job Build(FitEntry entry)
    {
        ConfigNode fit = entry.Node.Allow(FitSettings.Keys);
        List<InputRecord> inputs = [];
        List<string> notices = [];
        foreach (string path in ConfiguredPaths.FilesOf(entry))
        {
            Read.Files.Add(path);
            Read.Paths.Add(config.PathOf(path));
        }

        FitResult? basis = fit["parameterSet"] is { } set ? set.Placed(() => Basis(set.Text, fit, inputs)) : null;
        var (model, plugin) = ModelLoader.Load(fit, config, basis, ActivityFit(fit, inputs));
        inputs.AddRange(plugin);
        Read.Paths.UnionWith(plugin.Select(file => config.PathOf(file.Name)));
        FitProblem problem = FitSettings.Read(entry, model) with { Basis = basis };
        labelColumns = FitSettings.LabelColumns(problem);
        if (model is FormulaModel formula)
        {
            model = Settled(formula, fit, notices);
            problem = problem with { Model = model };
        }

        if (fit["anchor"] is { } anchor)
        {
            FittedModel? held = StudySettings.AnchorSet(fit) is { } name
                ? name.Placed(() => OfOtherModel(name.Text, inputs) ?? Restored(Basis(name.Text, fit, inputs), model))
                : null;
            problem = problem with { Anchor = StudySettings.Anchor(anchor, held, problem) };
        }

        var rows = SelectRows(fit, model, inputs, notices);
        notices.AddRange(FormulaColumns.PassedOver(model, inputs.SelectMany(input => input.Columns ?? [])));
        notices.AddRange(fit.Require("data").Placed(() => UnconvertedUnits.Check(inputs)));
        return new(
            entry,
            problem with
            {
                Observations = rows,
            },
            [.. inputs.DistinctBy(input => (input with { Columns = null }, string.Concat(input.Columns ?? [])))],
            [.. notices.Distinct()],
            config.Seed
        );
    }

    /// <summary>What a fit reads, found without its model, which may be a plug-in that must not be run.</summary>
    /// <param name="stored">Its result, which tells what the model predicts.</param>
    public List<InputRecord> InputsWithoutModel(FitEntry entry, FitResult stored)
    {
        ConfigNode fit = entry.Node.Allow(FitSettings.Keys);
        List<InputRecord> inputs = [];
        if (fit["parameterSet"] is { } set)
        {
            Basis(set.Text, fit, inputs);
        }

        if (StudySettings.AnchorSet(fit) is { } anchor && OfOtherModel(anchor.Text, inputs) is null)
        {
            Basis(anchor.Text, fit, inputs);
        }

        string assembly = fit.Require("model").Require(PluginFiles.Assembly).Text;
        inputs.AddRange(PluginFiles.Of(config.PathOf(assembly), assembly));
        var predicted = new ModelInfo(stored.Model, [], [], [new(stored.Statistics?.Observable ?? "", "")]);
        foreach (DataEntry data in fit.Require("data").Items.Select(node => new DataEntry(node)))
        {
            if (data.Kind == "file")
            {
                string name = data.Node.Require("file").Text;
                string hash = Convert.ToHexStringLower(
                    SHA256.HashData(TextDecoder.ReadBytes(config.PathOf(name), name))
                );
                inputs.AddRange(
                    stored.Provenance.Inputs.Any(input =>
                        input.Kind == "file" && ConfiguredPaths.FileName(input.Name) == ConfiguredPaths.FileName(name)
                    )
                        ? [new("file", name, hash)]
                        : []
                );
            }
            else
            {
                inputs.AddRange(Choose(data, predicted, []).Sources.Select(source => source.Input));
            }
        }

        return inputs;
    }

    // An anchor may name a shipped set of any model, as in "evans-salt:published".
    private static FittedModel? OfOtherModel(string name, List<InputRecord> inputs)
    {
        if (name.Split(':') is not [var id, var set] || !ModelCatalog.Ids.Contains(id))
        {
            return null;
        }

        FittedModel shipped = ParameterSets.Load(id, set);
        inputs.AddRange(shipped.Result is { } result ? [Record(name, [result])] : []);
        return shipped;
    }

    // An anchor predicts with its own formula and settings. A result never loads a plug-in, so there the fit's serves.
    private static FittedModel? Restored(FitResult? set, Model model) =>
        set is null ? null
        : set.Provenance.Inputs.Any(input => input.Kind == "assembly") ? new(model, set)
        : ParameterSets.Restore(set);

    // A later fit takes over the values, their uncertainty, and the knowledge of which rows made them.
    private static InputRecord Record(string name, IEnumerable<FitResult> results, params IEnumerable<string> more)
    {
        static IEnumerable<double> Numbers(FitResult result) =>
            [
                .. result.Parameters.SelectMany(p => (double[])[p.Value, p.DegreesOfFreedom ?? 0]),
                .. (result.Covariance?.Matrix ?? []).SelectMany(row => row),
                .. (result.Covariance?.Root ?? []).Concat(result.Inherited?.Root ?? []).SelectMany(row => row),
                .. result.Rows.Where(row => row.Role == Role.Calibration).Select(row => row.Measured),
                .. result.Basis is { } basis ? Numbers(basis) : [],
            ];

        var words = results
            .SelectMany(result =>
                result.Parameters.Select(p => p.Name).Concat(Numbers(result).Select(value => Invariant($"{value:R}")))
            )
            .Concat(more);
        return new(
            "parameters",
            name,
            Convert.ToHexStringLower(SHA256.HashData(System.Text.Encoding.UTF8.GetBytes(string.Join(' ', words))))
        );
    }

    // An anchor also takes over the set's model with its settings, the range of its rows, and its name.
    private static IEnumerable<string> AsAnchor(FitResult set) =>
        [
            set.Name,
            set.Model,
            .. (set.Description?.Options ?? new Dictionary<string, string>())
                .Select(option => $"{option.Key}={option.Value}")
                .Order(StringComparer.Ordinal),
            .. set
                .CalibratedRange.SelectMany(region => region.Spans)
                .Select(span => Invariant($"{span.Key}={span.Value.Min:R}..{span.Value.Max:R}")),
            .. set.Basis is { } basis ? AsAnchor(basis) : [],
        ];

    // Each free parameter becomes an observation at the conditions that all of the fit's rows share.
    private static IEnumerable<Observation> AsRows(FitResult result, string study, bool withSigmas)
    {
        var states = result.Rows.Where(row => row.Role == Role.Calibration).Select(row => row.Conditions).ToList();
        var free = result.Parameters.Where(p => !p.Fixed).ToList();
        var shared = states
            .Take(1)
            .SelectMany(first =>
                first.Where(c =>
                    states.All(state => state.Find(c.Key) == c.Value)
                    && !c.Key.StartsWith("x_", StringComparison.Ordinal)
                )
            );
        var conditions = new Conditions(
            shared.Concat(free.Select(p => KeyValuePair.Create(p.Name, p.Value))).DistinctBy(c => c.Key)
        );
        return free.Select(p => new Observation(conditions, p.Name, p.Value)
        {
            Study = study,
            Run = result.Name,
            Sigma = withSigmas ? p.StandardError : null,
            Labels = Job.Solutes(states) is { } salt ? new Dictionary<string, string> { ["salt"] = salt } : null,
            Exclusion =
                result.Status != Optimizers.FitStatus.Converged ? "its fit did not converge"
                : !p.Identifiable || (withSigmas && p.StandardError is null) ? $"its fit does not determine {p.Name}"
                : null,
            Caution = result is { Inherited: not null, Basis.Name: var basis }
                ? $"they share the errors of the fit '{basis}', which this fit does not carry, so its own errors are "
                    + "too small"
                : null,
            Origin = Origin.Unknown with { Standing = Standing.Derived },
        });
    }

    private FormulaModel Settled(FormulaModel formula, ConfigNode fit, List<string> notices)
    {
        var columns = new FormulaColumns(formula);
        if (!columns.AreNeeded)
        {
            return formula;
        }

        foreach (DataEntry data in fit.Require("data").Items.Select(node => new DataEntry(node)))
        {
            if (data.Node["file"]?.Text is { } file)
            {
                ReadResult ReadWith(ReadOptions options) =>
                    TableReader.ReadFile(config.PathOf(file), options with { Labels = labelColumns }, file);
                notices.AddRange(data.Node.Placed(() => columns.See(file, data.FileOptions(formula.Info), ReadWith)));
            }
            else
            {
                notices.AddRange(columns.See(Choose(data, formula.Info, []).Chosen));
            }
        }

        return fit.Require("model").Placed(columns.Settled);
    }

    // A row that several entries select is taken once, and is held out if any of them says so.
    private Observation[] SelectRows(ConfigNode fit, Model model, List<InputRecord> inputs, List<string> notices)
    {
        OrderedDictionary<(string Source, int Index), (Observation Row, DataEntry? BareSigma)> taken = [];
        foreach (DataEntry data in fit.Require("data").Items.Select(node => new DataEntry(node)).ToList())
        {
            var (sources, chosen) = Choose(data, model.Info, notices);
            foreach (var (key, input, rows) in sources)
            {
                inputs.Add(input);
                foreach (var (index, row) in rows.Index().Where(entry => chosen.Contains(entry.Item)))
                {
                    if (taken.GetValueOrDefault((key, index)).Row?.Role != Role.Validation)
                    {
                        taken[(key, index)] = (data.ApplyTo(row), data.GivesBareSigma(row) ? data : null);
                    }
                }
            }
        }

        Observation[] selected = [.. taken.Values.Select(entry => entry.Row)];
        notices.AddRange(BareSigmas.Check(model, selected, [.. taken.Values.Select(entry => entry.BareSigma)]));
        return selected;
    }

    // The rows that an entry selects, and those of its sources that have any.
    private (List<Source> Sources, HashSet<Observation> Chosen) Choose(
        DataEntry data,
        ModelInfo model,
        List<string> notices
    )
    {
        static Observation WithPressure(Observation row) =>
            row with
            {
                Conditions = Water.WithPressure(row.Conditions),
            };

        var sources = data
            .Node.Placed(() => Load(data, model, notices))
            .Select(source => source with { Rows = [.. source.Rows.Select(WithPressure)] })
            .ToList();
        Observation[] all = [.. sources.SelectMany(source => source.Rows)];
        var chosen = new HashSet<Observation>(data.Select(all), ReferenceEqualityComparer.Instance);
        if (chosen.Count == 0)
        {
            notices.Add($"The data entry at {data.Node.Where} selects none of its {all.Length} rows.");
        }

        return (sources.FindAll(source => source.Rows.Any(chosen.Contains)), chosen);
    }

    private FitResult? Basis(string set, ConfigNode fit, List<InputRecord> inputs)
    {
        FitResult? basis =
            set == ParameterSets.Published ? null
            : config.Fits.Any(entry => entry.Name == set)
                ? (
                    Earlier(set) is [var only]
                        ? only
                        : throw new InputException(null, $"'{set}' is a group of fits.", "Name a single fit.")
                )
            : set.EndsWith(".json", StringComparison.OrdinalIgnoreCase) ? ResultFiles.Read(config.PathOf(set), set)
            : ParameterSets.Result(fit.Require("model").Expanded("id")["id"]?.Text ?? "formula", set);
        if (basis is not null)
        {
            inputs.Add(Record(set, [basis], StudySettings.AnchorSet(fit)?.Text == set ? AsAnchor(basis) : []));
        }

        return basis;
    }

    // Null if the setting names no fit, which the model then says.
    private FitResult? ActivityFit(ConfigNode fit, List<InputRecord> inputs)
    {
        if (
            ActivitySource.Of(fit) is not { Text: var name } node
            || !(ActivitySource.IsFile(name) || config.Fits.Any(entry => entry.Name == name))
        )
        {
            return null;
        }

        FitResult result = node.Placed(() => Basis(name, fit, []))!;
        inputs.Add(Record(name, [result], AsAnchor(result)));
        return result;
    }

    private static Substance DissolvedIn(ModelInfo model) =>
        model.Observables.Select(o => Solubility.Dissolved(o.Name)).FirstOrDefault(found => found is not null)
        ?? QuartzSystem.Dissolved;

    private static bool IsOfReactions(ModelInfo model) => model.Observables.Any(o => o.IsReversed);

    // A wildcard does not reach studies of what another mineral gives off, so that fetching those changes no fit.
    // Nor does it cross between solubilities and reversed reactions.
    private IEnumerable<Study> StudiesFor(string pattern, ModelInfo model)
    {
        Substance own = DissolvedIn(model);
        bool IsOfOther(string observable) =>
            (QuartzSystem.Describes(observable) ? QuartzSystem.Dissolved : Solubility.Dissolved(observable))
                is { } dissolved
            && dissolved.MolesOf(own) is null;

        IReadOnlyList<Study> matching = database.Select(pattern);
        bool IsPredicted(Observation row) => model.Observables.Any(o => o.Name == row.Observable);
        bool IsRelevant(Study study) =>
            study.IsOfReactions || IsOfReactions(model)
                ? study.Rows.Any(IsPredicted)
                : !study.Rows.All(row => IsOfOther(row.Observable));

        var relevant = matching.Where(IsRelevant).ToList();
        return relevant.Count > 0 ? relevant : matching;
    }

    private List<FitResult> Earlier(string name) =>
        earlier.GetValueOrDefault(name) is { Count: > 0 } results ? results
        : config.Fits.Any(entry => entry.Name == name)
            ? throw new InputException(
                null,
                $"The fit '{name}' has no result to use.",
                "It must come earlier in the configuration, and must run."
            )
        : throw new InputException(
            null,
            $"There is no fit '{Names.Shorten(name)}'.",
            Names.Suggest(name, config.Fits.Select(entry => entry.Name))
        );

    private IEnumerable<Source> Load(DataEntry data, ModelInfo model, List<string> notices)
    {
        if (data.Kind == "file")
        {
            string name = data.Node.Require("file").Text;
            ReadResult table = TableReader.ReadFile(
                config.PathOf(name),
                data.FileOptions(model) with
                {
                    Labels = labelColumns,
                },
                name
            );
            notices.AddRange(table.Notices.Concat(data.CheckNames(name, table)));
            return
            [
                new(
                    $"file {Path.GetFullPath(config.PathOf(name))} {data.Reading}",
                    new("file", name, table.Sha256) { Columns = table.Columns },
                    table.Rows
                ),
            ];
        }

        if (data.Kind == "fit")
        {
            string name = data.Node.Require("fit").Text;
            return
            [
                new(
                    $"fit {name}",
                    Record(name, Earlier(name)),
                    [.. Earlier(name).SelectMany(result => AsRows(result, name, data.UsesFittedSigmas))]
                ),
            ];
        }

        var patterns = data.Node.Require("study").Items.Select(pattern => pattern.Text).ToList();
        var studies = patterns.SelectMany(pattern => StudiesFor(pattern, model)).DistinctBy(study => study.Id).ToList();
        Read.Studies.UnionWith(studies);
        if (
            config.UsesHome
            && !IsOfReactions(model)
            && DissolvedIn(model) == QuartzSystem.Dissolved
            && patterns.SelectMany(database.Unfetched).Distinct().ToList() is { Count: > 0 } unfetched
        )
        {
            notices.Add(
                "'solfit data fetch' would add rows to this selection, from "
                    + $"{(unfetched.Count > 3 ? $"{unfetched.Count} studies" : string.Join(", ", unfetched))}."
            );
        }

        return
        [
            .. studies.Select(study => new Source(
                $"study {study.Id}",
                new InputRecord("study", study.Id, study.Sha256())
                {
                    Citation = study.Info.Citation,
                    Credit = study.Info.Credit,
                },
                study.Rows
            )),
        ];
    }

    /// <param name="Key">Tells it from other sources, and from other readings of the same file.</param>
    private sealed record Source(string Key, InputRecord Input, IReadOnlyList<Observation> Rows);
}
