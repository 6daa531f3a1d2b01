using Fitting.Data;
using Fitting.LinearAlgebra;

namespace Fitting.Modelling;

/// <summary>
/// Any model, with some of its parameters split by the labels of the rows. The rows that share their labels are handed
/// to the model together, with the values that belong to them.
/// </summary>
internal sealed class SplitModel : Model
{
    private const int MostExamined = 12;

    private readonly Dictionary<string, int> positions;

    public SplitModel(Model whole, IReadOnlyList<ParameterSplit> splits)
    {
        Whole = whole;
        Splits = splits;
        ParameterInfo[] parameters =
        [
            .. whole.Info.Parameters.SelectMany(p =>
                SplitOf(p.Name)?.Labels.Select(label => p with { Name = ParameterSplit.NameOf(p.Name, label) }) ?? [p]
            ),
        ];
        var labels = splits.DistinctBy(split => split.By).ToDictionary(split => split.By, split => split.Labels);
        var marks = labels.SelectMany(by => by.Value.Select(label => ParameterSplit.NameOf(by.Key, label)));
        positions = parameters.Index().ToDictionary(p => p.Item.Name, p => p.Index);
        Info = whole.Info with
        {
            Parameters = parameters,
            Conditions =
            [
                .. whole.Info.Conditions,
                .. marks.Select(mark => new ConditionInfo(mark, "") { Optional = true }),
            ],
            Labels = labels,
        };
    }

    /// <summary>The model in which each parameter has one value.</summary>
    public Model Whole { get; }

    public IReadOnlyList<ParameterSplit> Splits { get; }

    /// <summary>For reactions: the mole fraction of the species that a state's own releases, if known.</summary>
    public Func<Conditions, string?>? ReleasedAt { get; init; }

    public override ModelInfo Info { get; }

    public override string? JumpMargin => Whole.JumpMargin;

    /// <summary>A model without its splits, if it has any.</summary>
    public static Model WholeOf(Model model) => model is SplitModel split ? split.Whole : model;

    public override IReadOnlyList<Observation> Adapt(IReadOnlyList<Observation> rows)
    {
        bool IsGlobal(Observation row) => Info.Observables.Any(o => o.IsGlobal && o.Name == row.Observable);
        Observation Marked(Observation adapted, Observation given) =>
            IsGlobal(adapted)
                ? adapted with
                {
                    Exclusion = adapted.Exclusion
                        ?? $"{adapted.Observable} belongs to the whole model, "
                            + $"whose {Splits[0].Parameter} has several values",
                }
                : adapted with
                {
                    Conditions = Info.Marked(given)
                        .Where(entry => IsMark(entry.Key))
                        .Aggregate(adapted.Conditions, (conditions, mark) => conditions.With(mark.Key, mark.Value)),
                };

        return [.. Whole.Adapt(rows).Zip(rows, Marked)];
    }

    public override string? Refusal(Conditions conditions)
    {
        foreach (ParameterSplit split in Splits)
        {
            string? label = RowLabels.In(conditions, split.By);
            if (label is null || !positions.ContainsKey(ParameterSplit.NameOf(split.Parameter, label)))
            {
                return Whole.Refusal(Unmarked(conditions))
                    ?? $"{split.Parameter} has a value only where {split.By} is one of "
                        + string.Join(", ", split.Labels);
            }
        }

        return Whole.Refusal(Unmarked(conditions));
    }

    public override InputException? Objection(Conditions conditions, IReadOnlyList<double> parameters) =>
        Own(conditions, parameters) is { } own ? Whole.Objection(Unmarked(conditions), own) : null;

    public override IEnumerable<string> Notes(Conditions conditions, IReadOnlyList<double> parameters) =>
        Own(conditions, parameters) is { } own ? FormAt(conditions).Notes(Unmarked(conditions), own) : [];

    public override IEnumerable<string> Substitutes(Query query) =>
        Whole.Substitutes(query with { Conditions = Unmarked(query.Conditions) });

    public override Findings Examine(FitOutcome outcome)
    {
        Findings Of(IGrouping<string, Observation> rows)
        {
            Conditions state = rows.First().Conditions;
            Findings found = Whole.Examine(
                new(
                    [.. rows.Select(row => row with { Conditions = Unmarked(row.Conditions) })],
                    Own(state, outcome.Fitted)!,
                    Own(state, outcome.Baseline)!
                )
            );
            return new(
                [.. found.Tables.Select(table => table with { Title = $"{table.Title} ({rows.Key})" })],
                [.. found.Warnings.Select(warning => $"For {rows.Key}: {warning}")]
            );
        }

        var each = outcome.Rows.GroupBy(row => Marks(row.Conditions)).Select(Of).ToList();
        return new(
            [.. each.Take(MostExamined).SelectMany(found => found.Tables)],
            [.. each.SelectMany(found => found.Warnings)]
        );
    }

    public override IPreparedModel Prepare(IReadOnlyList<Query> queries)
    {
        // An activity belongs to the fluid, whichever species a reaction releases.
        bool IsOfReaction(int i) =>
            ReleasedAt is not null && Info.Observables.Any(o => o.IsReversed && o.Name == queries[i].Observable);

        Part PartOf(IEnumerable<int> group)
        {
            int[] rows = [.. group];
            int[]? sources = Sources(queries[rows[0]].Conditions);
            var own = rows.Select(i => queries[i] with { Conditions = Unmarked(queries[i].Conditions) });
            Model form = IsOfReaction(rows[0]) ? FormAt(queries[rows[0]].Conditions) : Whole;
            return new(rows, sources ?? [], sources is null ? null : form.Prepare([.. own]));
        }

        return new Prepared([
            .. Enumerable
                .Range(0, queries.Count)
                .GroupBy(i => (Marks(queries[i].Conditions), IsOfReaction(i)))
                .Select(PartOf),
        ]);
    }

    private Model FormAt(Conditions conditions) =>
        Whole is IReactionModel reactions && ReleasedAt?.Invoke(conditions) is { } fraction
            ? reactions.Releasing(fraction)
            : Whole;

    private ParameterSplit? SplitOf(string parameter) => Splits.FirstOrDefault(split => split.Parameter == parameter);

    private bool IsMark(string condition) => Splits.Any(split => RowLabels.IsMark(condition, split.By));

    private Conditions Unmarked(Conditions conditions) => conditions.Only(name => !IsMark(name));

    private string Marks(Conditions conditions) =>
        string.Join(", ", Info.Labels.Keys.Select(by => $"{by} = {RowLabels.In(conditions, by)}"));

    // For each of the whole model's parameters, where its value for a state stands; null if one has none.
    private int[]? Sources(Conditions conditions)
    {
        string NameHere(string name) =>
            SplitOf(name) is { } split ? ParameterSplit.NameOf(name, RowLabels.In(conditions, split.By) ?? "") : name;

        int[] sources = [.. Whole.Info.Parameters.Select(p => positions.GetValueOrDefault(NameHere(p.Name), -1))];
        return sources.Contains(-1) ? null : sources;
    }

    private double[]? Own(Conditions conditions, IReadOnlyList<double> parameters) =>
        Sources(conditions)?.Select(k => parameters[k]).ToArray();

    /// <param name="Model">Null for queries whose labels have no values.</param>
    private sealed record Part(int[] Rows, int[] Sources, IPreparedModel? Model);

    private sealed class Prepared(Part[] parts) : IPreparedModel
    {
        public double DerivativeError => parts.Max(part => part.Model?.DerivativeError) ?? 0;

        public IPreparedModel Only(IReadOnlyList<bool> wanted) =>
            new Prepared(
                Array.ConvertAll(parts, part =>
                    part with
                    {
                        Model = part.Model?.Only([.. part.Rows.Select(i => wanted[i])]),
                    }
                )
            );

        public void Evaluate(ReadOnlySpan<double> parameters, Span<double> values)
        {
            double[] all = [.. parameters];
            foreach (Part part in parts)
            {
                double[] own = Array.ConvertAll(part.Rows, _ => double.NaN);
                part.Model?.Evaluate(Array.ConvertAll(part.Sources, k => all[k]), own);
                Spread(own, part.Rows, values);
            }
        }

        public void Differentiate(
            ReadOnlySpan<double> parameters,
            ReadOnlySpan<int> free,
            Span<double> values,
            ColumnMatrix jacobian
        )
        {
            double[] all = [.. parameters];
            int[] wanted = [.. free];
            for (int j = 0; j < wanted.Length; j++)
            {
                jacobian.Column(j)[..values.Length].Clear();
            }

            foreach (Part part in parts)
            {
                int[] columns = [.. Enumerable.Range(0, wanted.Length).Where(j => part.Sources.Contains(wanted[j]))];
                double[] own = Array.ConvertAll(part.Rows, _ => double.NaN);
                var slopes = new ColumnMatrix(own.Length, columns.Length);
                part.Model?.Differentiate(
                    Array.ConvertAll(part.Sources, k => all[k]),
                    Array.ConvertAll(columns, j => Array.IndexOf(part.Sources, wanted[j])),
                    own,
                    slopes
                );
                Spread(own, part.Rows, values);
                foreach (var (k, j) in columns.Index())
                {
                    Spread(slopes.Column(k), part.Rows, jacobian.Column(j));
                }
            }
        }

        private static void Spread(ReadOnlySpan<double> own, int[] rows, Span<double> all)
        {
            for (int k = 0; k < rows.Length; k++)
            {
                all[rows[k]] = own[k];
            }
        }
    }
}
