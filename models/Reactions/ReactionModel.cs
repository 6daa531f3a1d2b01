using Fitting.Chemistry;
using Fitting.Data;
using Fitting.Modelling;
using Fitting.Models.Fluids;
using Fitting.Results;

namespace Fitting.Models.Reactions;

/// <summary>
/// A dehydration or decarbonation in a binary fluid: the composition, or the temperature, at which it is in
/// equilibrium. Fitted to reversed runs, it calibrates an activity model by the method of Aranovich and Newton (1999).
/// </summary>
internal sealed class ReactionModel(ReactionFluid fluid, ActivityModel activity, ReactionRows runs)
    : Model,
        IReactionModel,
        IRestorable
{
    public const string Id = "reaction";
    public const string FluidKey = "fluid";

    // Where a fit starts, to the order of magnitude of such reactions. A fit sets dH so that the curve crosses its
    // runs.
    private const double TypicalEnthalpy = 80_000;
    private const double TypicalEntropy = 140;
    private const double TypicalVolume = -1.5;

    private const string Temperature = ReactionRows.Temperature;

    private readonly Reaction reaction = new(fluid, activity);

    public override ModelInfo Info =>
        field ??= new(
            Id,
            [
                new("dH", "J/mol", null) { Start = StartOfEnthalpy },
                new("dS", "J/(mol K)", null) { Start = TypicalEntropy },
                new("dV", "J/(mol bar)", null) { Start = TypicalVolume },
                .. activity.Parameters,
            ],
            [
                new(Temperature, "K") { Range = TemperatureSolver.Range, Optional = true },
                Declared.Pressure(0, 50),
                .. Species.All.Select(s => new ConditionInfo(s.Fraction, "mole fraction")
                {
                    Range = new(0, 1),
                    Optional = true,
                }),
            ],
            [
                .. Species
                    .Volatiles.OrderBy(s => !reaction.MayRelease(s))
                    .Select(s => new ObservableInfo(s.Fraction, "mole fraction")
                    {
                        Standard = reaction.MayRelease(s),
                        IsReversed = true,
                    }),
                new(Temperature, "K") { Standard = false, IsReversed = true },
                .. Species
                    .Volatiles.Where(reaction.HasActivity)
                    .Select(s => new ObservableInfo(s.Activity, "") { Standard = false }),
            ]
        )
        {
            Title = $"Equilibrium of a dehydration or decarbonation, with activities by {activity.Title}",
            Citation = Works.AranovichNewton1999,
            Notation = ReactionNotation.Of(activity),
            Corrections = activity.Corrections,
            Options = new Dictionary<string, string>([
                new(FluidKey, fluid.ToString()),
                new(ActivityModel.Key, activity.Name),
                .. runs.Options,
            ]),
        };

    private double StartOfEnthalpy { get; init; } = TypicalEnthalpy;

    // Whether the activity describes several systems, and nothing said which of them the runs are in.
    private bool AssumesSystem { get; init; }

    public static ReactionModel From(ModelOptions options)
    {
        string text = options.Text(FluidKey) ?? "";
        ReactionFluid fluid = ReactionFluid.Parse(text)
            ?? throw new InputException(
                null,
                $"Model '{Id}' has no fluid '{Names.Shorten(text)}'.",
                $"Name the released species or the system: {ReactionFluid.Examples}."
            );
        ActivityModel activity = ActivityModel.Parse(options.Text(ActivityModel.Key) ?? "ideal");
        return new ReactionModel(fluid, activity, ReactionRows.From(options)).Checked();
    }

    /// <summary>The form whose fluid is that of the rows, as far as the settings leave it open.</summary>
    public override Model Specialise(IReadOnlyCollection<string> named, IReadOnlyList<Observation> rows)
    {
        Observation[] live = [.. rows.Where(row => row.Exclusion is null && ReactionRows.IsRun(row))];
        runs.RequireListed(rows);
        RefuseColumnsAsParameters(live);
        ReactionFluid open = runs.FluidOf(live, fluid, reaction.Diluent);
        var model = new ReactionModel(open, activity, runs).Checked();
        Observation[] adapted =
        [
            .. model.Adapt(live).Where(row => row.Exclusion is null && model.Mismatch(row) is null),
        ];
        Species[] released = [.. adapted.Select(row => ReactionRows.Composition(row)!.Value.Species).Distinct()];
        Array.ForEach(released, model.RequireActivity);
        return new ReactionModel(released is [var only] ? open with { Released = only } : open, activity, runs)
        {
            StartOfEnthalpy = model.EnthalpyThrough(adapted),
            AssumesSystem = fluid.Diluent is null
                ? activity.Diluents.Count > 1 && runs.DiluentsOf(live).Length == 0
                : AssumesSystem,
        };
    }

    public override IReadOnlyList<Observation> Adapt(IReadOnlyList<Observation> rows) =>
        runs.Adapt(
            [.. rows.Select(row => row with { Conditions = Water.WithPressure(row.Conditions) })],
            fluid with
            {
                Diluent = reaction.Diluent,
            }
        );

    public Model Releasing(string fraction) =>
        new ReactionModel(
            fluid with
            {
                Released = Species.Volatiles.First(s => s.Fraction == fraction),
            },
            activity,
            runs
        );

    public Model AsIn(FitResult earlier) =>
        new ReactionModel(fluid, activity, runs.After(earlier))
        {
            StartOfEnthalpy = StartOfEnthalpy,
            AssumesSystem = AssumesSystem,
        };

    public override string? Refusal(Conditions conditions)
    {
        if (conditions.Find(Temperature) is null && ReactionRows.Composition(conditions) is null)
        {
            return "no value of T, nor of x_H2O or x_CO2";
        }

        if (Water.WithPressure(conditions).Find("P") is not > 0 || conditions.Find(Temperature) < Display.ZeroCelsius)
        {
            return "beyond the reach of the equation of state of the fluid";
        }

        return ReactionRows.Composition(conditions) is { X: < 0 or > 1 }
            ? "a mole fraction lies outside 0 to 1"
            : ReactionRows.Foreign(conditions, reaction.Diluent);
    }

    public override IEnumerable<string> Notes(Conditions conditions, IReadOnlyList<double> parameters)
    {
        List<string> notes = [.. activity.Notes(conditions)];
        conditions = Water.WithPressure(conditions);
        if (conditions.Find(Temperature) is not { } t)
        {
            return notes;
        }

        notes.AddRange(WaterMelting.Notes(conditions));
        ReactionState state = reaction.StateAt(Species.Volatiles.First(reaction.HasActivity), t, conditions["P"]);
        if (state.Unmixes(parameters))
        {
            notes.Add(
                "the fluid unmixes here: a composition is the stable one, and an activity that of a single phase"
            );
        }

        bool seeksComposition = ReactionRows.Composition(conditions) is null;
        if (
            seeksComposition
            && fluid.Released is not null
            && reaction.StateAt(fluid.Released, t, conditions["P"]).DeltaG(1, [.. parameters]) < 0
        )
        {
            notes.Add("the reactants are unstable here in any fluid, so the mole fraction is continued above 1");
        }

        return notes;
    }

    public override Findings Examine(FitOutcome outcome)
    {
        // Reactions that are fitted as one may run any way, so that is then no further news.
        var ofCurve = PooledReactions.Warning(outcome.Rows) is { } pooled ? [pooled] : WrongWay(outcome);
        return new([], [.. AssumedSystem(), .. ofCurve]);
    }

    public override IPreparedModel Prepare(IReadOnlyList<Query> queries) =>
        new PreparedReaction(
            [.. queries.Select(query => reaction.Bind(query.Observable, Water.WithPressure(query.Conditions)))],
            [.. Enumerable.Range(0, queries.Count)]
        );

    private IEnumerable<string> AssumedSystem()
    {
        if (AssumesSystem)
        {
            yield return $"Neither the rows nor the settings name the system, so it was taken as {fluid.System}. "
                + $"The activity {activity.Name} differs from one system to another: state it with \"fluid\", as "
                + "\"H2O in H2O-NaCl\" or \"H2O in H2O-CO2\".";
        }
    }

    // The curve runs the wrong way if the runs are taken for those of the other species.
    private IEnumerable<string> WrongWay(FitOutcome outcome)
    {
        double[] parameters = [.. outcome.Fitted];
        bool IsReleasedOnCooling(Observation row)
        {
            var (species, x) = ReactionRows.Composition(row)!.Value;
            double t = row.Conditions.Find(Temperature) ?? row.Value;
            double DeltaG(double at) => reaction.StateAt(species, at, row.Conditions["P"]).DeltaG(x, parameters);

            return DeltaG(t + 1) > DeltaG(t - 1);
        }

        Observation[] own = [.. outcome.Rows.Where(ReactionRows.IsRun)];
        Observation[] odd = Array.FindAll(own, IsReleasedOnCooling);
        if (odd.Length == 0)
        {
            yield break;
        }

        string formula = ReactionRows.Composition(odd[0])!.Value.Species.Formula;
        yield return $"At {odd.Length} of {own.Length} runs, such as {odd[0].Run}, the fitted reaction releases "
            + $"{formula} on cooling. Such reactions do so on heating. If these runs are of one that releases the "
            + "other species, every parameter is wrong: say so with \"fluid\", \"dehydrations\" or a column 'fluid'.";
    }

    // The dH with which ΔG is 0 on average over the runs.
    private double EnthalpyThrough(Observation[] rows)
    {
        double[] start = [0, TypicalEntropy, TypicalVolume, .. activity.Parameters.Select(p => p.Start)];
        double DeltaG(Observation row)
        {
            var (species, x) = ReactionRows.Composition(row)!.Value;
            return reaction
                .StateAt(species, row.Conditions.Find(Temperature) ?? row.Value, row.Conditions["P"])
                .DeltaG(x, start);
        }

        var energies = rows.Where(row => row.Role == Role.Calibration).Select(DeltaG).Where(double.IsFinite);
        return 1000 * Math.Round(-energies.DefaultIfEmpty(-TypicalEnthalpy).Average() / 1000);
    }

    private void RefuseColumnsAsParameters(Observation[] rows)
    {
        bool IsColumn(ParameterInfo p) =>
            p.Published is null && rows.Any(row => row.Conditions.Find(p.Name) is not null);

        if (activity.Parameters.FirstOrDefault(IsColumn) is { } both)
        {
            throw new InputException(
                null,
                $"'{both.Name}' is a column of the table, and the formula of an activity can use only T, P and the "
                    + "mole fractions.",
                "If a parameter is meant, give it another name."
            );
        }
    }

    private ReactionModel Checked()
    {
        if (activity.Parameters.FirstOrDefault(p => p.Name is "dH" or "dS" or "dV") is { } clash)
        {
            throw new InputException(
                null,
                $"'{clash.Name}' belongs to the reaction.",
                "Give the activity's another name."
            );
        }

        if (fluid.Diluent is { } diluent && activity.Diluents.Count > 0 && !activity.Diluents.Contains(diluent))
        {
            throw new InputException(
                null,
                $"The fluid is {fluid.System}, which the activity '{Names.Shorten(activity.Name)}' does not describe.",
                "Choose another activity, such as aranovich-2010."
            );
        }

        if (fluid.Released is { } released)
        {
            RequireActivity(released);
        }

        return this;
    }

    private void RequireActivity(Species released)
    {
        if (!reaction.HasActivity(released))
        {
            throw new InputException(null, $"The formula does not give {released.Activity}.", "Add a line that does.");
        }
    }
}
