using System.CommandLine;
using Fitting.Cli.Commands;
using Fitting.Cli.Output;
using Fitting.Data;
using Fitting.Modelling;
using Fitting.Models.Equilibrium;
using Fitting.Reports;
using Fitting.Reports.Documents;
using Fitting.Uncertainty;

namespace Fitting.Cli.Phases;

/// <summary>What the phase commands share: the model, its uncertainty, and where and how to write.</summary>
internal sealed class PhaseFlags
{
    private readonly Terminal terminal;
    private readonly Argument<string> model = new("MODEL") { Description = "A model's id, or a result.json." };
    private readonly Option<string> bands = PredictCommand.BandsOption(
        "Add 95 % limits over draws of the parameters, from the result's best source or the one named."
    );
    private readonly Option<int> samples;
    private readonly Option<string> folder = new("--out")
    {
        Description = "The folder for the page, its figures and its tables.",
        DefaultValueFactory = _ => Path.Combine("out", "phase"),
    };
    private readonly Option<string> format;
    private readonly ModelFlags modelFlags;

    /// <param name="draws">How many draws to take by default; 0 for a command without uncertainties.</param>
    public PhaseFlags(Terminal terminal, Command command, string standardFormat, int draws, bool writes = true)
    {
        this.terminal = terminal;
        (format, samples) = (
            TablePrinter.FormatOption(standardFormat),
            new("--samples") { Description = "The most draws to take.", DefaultValueFactory = _ => draws }
        );
        command.Add(model);
        Array.ForEach<Option>(
            [
                .. draws > 0 ? [bands, samples] : Array.Empty<Option>(),
                .. writes ? [folder] : Array.Empty<Option>(),
                format,
            ],
            command.Add
        );
        modelFlags = new(command);
    }

    public string Format(ParseResult given) => given.GetRequiredValue(format);

    public FittedModel Load(ParseResult given) => modelFlags.Load(terminal, given, given.GetRequiredValue(model));

    /// <param name="unasked">Whether to take draws even without --bands, if the result allows it.</param>
    /// <returns>The diagram, and a sentence on its draws if it has any.</returns>
    public (PhaseDiagram Diagram, string? Draws) Diagram(ParseResult given, FittedModel fitted, bool unasked = false)
    {
        bool wanted =
            given.GetResult(bands) is not null
            || (unasked && fitted.Result is { } result && Propagation.Best(result) is not null);
        Propagation? propagation = wanted ? new(fitted, PredictCommand.SourceOf(given.GetValue(bands))) : null;
        int count = given.GetValue(samples) is >= 10 and <= 100_000 and int most
            ? most
            : throw new InputException("--samples", "It must lie between 10 and 100000.", "Correct it.");
        var diagram = new PhaseDiagram(fitted, propagation, count);
        if (propagation is null)
        {
            return (diagram, null);
        }

        string source = propagation.Source switch
        {
            BandSource.Bootstrap => "from the bootstrap.",
            BandSource.Posterior => "from the posterior.",
            _ => "from the covariance. Where the fit lies in a curved valley such draws leave it and overstate the "
                + "spread; a posterior or a bootstrap follows it.",
        };
        return (diagram, $"Limits hold 95 % of {diagram.Draws.Count} draws {source} {propagation.Caveat}".TrimEnd());
    }

    /// <summary>What must be said of results at these states: substitutes and extrapolation.</summary>
    public IReadOnlyList<string> Warn(
        FittedModel fitted,
        string observable,
        IEnumerable<Conditions> states,
        params IEnumerable<string?> more
    )
    {
        Conditions[] own = [.. states.Select(fitted.Model.OwnConditions)];
        string[] warnings =
        [
            .. own.SelectMany(state => fitted.Model.Substitutes(new(state, observable)))
                .Distinct()
                .Select(substitute => $"Substitute sub-model: {substitute}"),
            .. own.SelectMany(fitted.Notes).Distinct().Take(12).Select(note => $"In part: {note}."),
            .. more.OfType<string>(),
        ];
        Array.ForEach(warnings, terminal.Warn);
        return warnings;
    }

    /// <summary>Writes a page, its figures as SVG, PDF and PNG, and its tables as CSV.</summary>
    public void Write(
        ParseResult given,
        string name,
        FittedModel fitted,
        IReadOnlyList<string> warnings,
        IReadOnlyList<Block> blocks,
        params (string Name, Records Rows)[] tables
    )
    {
        string set = fitted.Result is { } result
            ? $"the parameters of the fit '{result.Name}'"
            : "the published parameters";
        blocks = [.. blocks.Select(block => (block as Figure)?.ForColumn() ?? block)];
        var page = new Document(
            fitted.Model.Info.Title,
            [new Paragraph($"With {set}."), new Bullets(warnings, IsWarning: true), .. blocks]
        );
        PageFiles.Write(
            terminal.PathOf(given.GetRequiredValue(folder)),
            name + ".html",
            page,
            [
                .. Attachments.Pictures(blocks.OfType<Figure>()),
                .. tables.Select(table => Attachments.Csv(table.Name, table.Rows)),
            ],
            terminal.Notify
        );
        terminal.Say($"Figures and tables: {Path.Combine(given.GetRequiredValue(folder), name + ".html")}");
    }
}
