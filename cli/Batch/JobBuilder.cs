using System.Security.Cryptography;
using Fitting.Chemistry;
using Fitting.Cli.Configuration;
using Fitting.Data;
using Fitting.Datasets.Database;
using Fitting.Datasets.Reading;
using Fitting.Modelling;
using Fitting.Models.Fluids;
using Fitting.Models.Formulas;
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
    private readonly NamedSets sets = new(config, earlier);

    // The columns by which the entry being built splits its parameters, and its rows.
    private IReadOnlyList<string> labelColumns = [];
    private IReadOnlyList<string> groupColumns = [];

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

        FitResult? basis = sets.Basis(fit, inputs);
        var (model, plugin) = ModelLoader.Load(fit, config, basis, sets.Activity(fit, inputs));
        inputs.AddRange(plugin);
        Read.Paths.UnionWith(plugin.Select(file => config.PathOf(file.Name)));
        FitProblem problem = FitSettings.Read(entry, model) with { Basis = basis };
        labelColumns = FitSettings.LabelColumns(problem);
        groupColumns = Grouping.KeysOf(fit);
        if (model is FormulaModel formula)
        {
            model = Settled(formula, fit, notices);
            problem = problem with { Model = model };
        }

        if (fit["anchor"] is { } anchor)
        {
            FittedModel? held = sets.Anchor(fit, model, inputs);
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
        sets.Basis(fit, inputs);
        sets.Anchor(fit, model: null, inputs);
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
                    GroupedBy = groupColumns,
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
                    NamedSets.Record(name, sets.Earlier(name)),
                    [.. sets.Earlier(name).SelectMany(result => ParameterRows.Of(result, name, data.UsesFittedSigmas))]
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
