using Fitting.Data;
using Fitting.Datasets.Reading;
using Fitting.Modelling;
using Fitting.Models.Formulas;

namespace Fitting.Cli.Batch;

/// <summary>
/// Settles which of a formula's names are columns, by a first look at all the data of a fit. The rows are read
/// afterwards, so that a name has one meaning in every file and every group, and a file that lacks it is refused.
/// </summary>
internal sealed class FormulaColumns(FormulaModel formula)
{
    private readonly HashSet<string> conditions = [];
    private readonly HashSet<string> observables = [];

    /// <summary>Whether anything about it depends on the data.</summary>
    public bool AreNeeded => formula.Info.Observables.Count > 1 || formula.UndecidedNames.Count > 0;

    public FormulaModel Settled() => formula.ForColumns(conditions, observables);

    /// <summary>The rows of studies or of an earlier fit.</summary>
    public IEnumerable<string> See(IReadOnlyCollection<Observation> rows)
    {
        conditions.UnionWith(
            formula.UndecidedNames.Where(name => rows.Any(row => row.Conditions.Find(name) is not null))
        );
        string[] measured = [.. rows.Select(row => row.Observable).Distinct()];
        observables.UnionWith(measured);
        return
        [
            .. measured
                .Intersect(formula.Intermediates)
                .Select(name => $"Some rows measure {name}, so that line of the formula is fitted to them."),
        ];
    }

    /// <summary>A table. The notices say where a column is taken for what its author may not have meant.</summary>
    /// <param name="options">Those for the formula as it is.</param>
    public List<string> See(string file, ReadOptions options, Func<ReadOptions, ReadResult> read)
    {
        // What only a built-in would need, such as T, must not be demanded of a table that replaces the built-in.
        var implied = formula.Info.Conditions.Where(c => c.Optional).Select(c => c.Name).Except(formula.UndecidedNames);
        options = options with
        {
            Observables = [.. formula.Info.Observables.Select(o => o.Name)],
            FallbackObservables = [],
            OptionalConditions = [.. options.OptionalConditions.Except(implied)],
        };

        // A column U is no intermediate u: short names are too common for that.
        string[] exact =
        [
            .. formula.Intermediates.Except(formula.Info.Observables.Where(o => o.Standard).Select(o => o.Name)),
        ];
        ReadResult table = read(
            options with
            {
                Observables = [.. options.Observables.Except(exact)],
                FallbackObservables = exact,
            }
        );
        string[] present = [.. exact.Where(name => table.Columns.Any(column => IsHeaded(column, name)))];
        observables.UnionWith(present);
        observables.UnionWith(
            table.Columns.Where(column => column.Role == ColumnRole.Measured).Select(column => column.Name)
        );
        observables.UnionWith(table.Rows.Select(row => row.Observable));

        List<string> notices =
        [
            .. present.Select(name =>
                $"{file} has a column {name}, so that line of the formula is fitted to it. If the column is something "
                + "else, rename the line, or pass over the column with \"ignore\"."
            ),
        ];
        foreach (string name in formula.UndecidedNames)
        {
            ColumnAccount? column = table.Columns.FirstOrDefault(c => c.Role == ColumnRole.Condition && c.Name == name);
            if (column is null)
            {
                continue;
            }

            conditions.Add(name);
            if (!IsHeaded(column, name))
            {
                notices.Add(
                    $"In the formula, {name} is the column '{column.Header}' of {file}. If the built-in is meant, "
                        + "pass over the column with \"ignore\"."
                );
            }
        }

        return notices;
    }

    /// <summary>A notice for each column that looks like a name which the formula computes, and is not used.</summary>
    public static IEnumerable<string> PassedOver(Model model, IEnumerable<ColumnAccount> columns)
    {
        if (model.Info.Id != FormulaModel.Id)
        {
            return [];
        }

        static string Letters(string text) => string.Concat(text.Where(char.IsLetterOrDigit)).ToUpperInvariant();
        bool Resembles(ColumnAccount column, string name) =>
            Letters(column.Header) == Letters(name)
            || Letters(BareName(column.Header)) == Letters(name)
            || IsHeaded(column, name);

        ColumnAccount[] unused =
        [
            .. columns.Where(c =>
                c.Role is ColumnRole.Unused or ColumnRole.Solute && c.Name.Length == 0 && !IsIgnored(c)
            ),
        ];
        var ofBuiltIns = FormulaModel
            .BuiltInNamesOf(model.Info)
            .SelectMany(name =>
                unused
                    .Where(column => Resembles(column, name))
                    .Select(column =>
                        $"The column '{column.Header}' is not used: in this formula, {name} is the built-in."
                    )
            );
        var ofLines = model
            .Info.Observables.Where(o => !o.Standard && unused.Any(column => IsHeaded(column, o.Name)))
            .Select(o => $"The column '{o.Name}' is not used: the formula computes {o.Name}.");
        return ofBuiltIns.Concat(ofLines);
    }

    private static bool IsIgnored(ColumnAccount column) =>
        column.Reason.StartsWith("ignored", StringComparison.Ordinal);

    private static bool IsHeaded(ColumnAccount column, string name) =>
        !IsIgnored(column) && BareName(HeaderAsRead(column)) == name;

    private static string HeaderAsRead(ColumnAccount column) =>
        column.Reason.Split('\'') is ["renamed to ", var renamed, ..] ? renamed : column.Header;

    private static string BareName(string header) => header.Split(['(', '[', '/', ','])[0].Trim();
}
