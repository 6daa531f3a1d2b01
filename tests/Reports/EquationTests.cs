using Fitting.Data;
using Fitting.Modelling;
using Fitting.Models;
using Fitting.Models.Formulas;
using Fitting.Reports.Documents;
using Fitting.Reports.Formats;
using Fitting.Reports.Pages;
using Fitting.Reports.Typesetting;
using Fitting.Results;

namespace Fitting.Tests.Reports;

public class EquationTests
{
    private static Block[] Section(ModelInfo info)
    {
        var units = info
            .Conditions.Select(c => c.Name)
            .Union(info.Observables.Select(o => o.Name))
            .ToDictionary(name => name, _ => "");
        var description = new ModelDescription(
            info.Title,
            info.Citation,
            info.Equations,
            info.Corrections,
            [],
            info.Options,
            units
        )
        {
            Notation = info.Notation,
        };
        var glossary = new Glossary(
            [.. units.Keys, .. info.Parameters.Select(p => p.Name)],
            info.Notation?.Spellings ?? new Dictionary<string, string>(),
            new Dictionary<string, string>()
        );
        return [.. ModelSection.Of(description, glossary, text => text)];
    }

    private static MathNode[] Equations(ModelInfo info) =>
        [.. Section(info).OfType<Verbatim>().Select(block => Assert.IsAssignableFrom<MathNode>(block.Equation))];

    private static string RandomExpression(Random random, int depth)
    {
        string Part() =>
            random.Next(3) == 0 ? RandomExpression(random, depth - 1) : $"({RandomExpression(random, depth - 1)})";
        if (depth == 0)
        {
            return random.GetItems(["a", "b", "k1", "rate", "2", "0.7", "1.5e-7", "1e-5"], 1)[0];
        }

        return random.Next(12) switch
        {
            0 or 1 => $"{Part()} + {Part()}",
            2 or 3 => $"{Part()} - {Part()}",
            4 => $"{Part()} * {Part()} / {Part()} * {Part()}",
            5 => $"{Part()} / {Part()} / {Part()}",
            6 => $"{Part()} * {Part()}",
            7 => $"-{Part()}",
            8 => $"{Part()}^{random.GetItems(["2", "-3", "(4/2)", "(a/a*2)", "2^2"], 1)[0]}",
            9 => $"abs({Part()})^{Part()}",
            10 => $"if({Part()} <= {Part()}, {Part()}, {Part()})",
            _ => $"{random.GetItems(["tanh(", "sqrt(1 + ", "log10(3 + ", "max(a, "], 1)[0]}{Part()})",
        };
    }

    [Fact]
    public void Formula_TypesetAndBrokenIntoLines_HasTheValueOfWhatWasTyped()
    {
        var random = new Random(16);
        Conditions at = Conditions.Of(("a", 1.3), ("b", 0.6), ("k1", 2.1), ("rate", 0.9));
        double Value(string formula) => new FormulaModel(formula).Predict([new Query(at, "y")], [])[0];
        int compared = 0;
        int broken = 0;
        for (int i = 0; i < 1500; i++)
        {
            string typed = $"y = {RandomExpression(random, 1 + i % 4)}";
            IReadOnlyList<MathNode> lines = EquationLines.Of(Equations(new FormulaModel(typed).Info).Single());
            string read = AsRead.Formula(MathNode.Row(lines));
            double expected = Value(typed);

            // Another order of rounding must not decide the outcome.
            bool isStable =
                Math.Abs(Value(typed.Replace("0.7", "0.70000000001", StringComparison.Ordinal)) / expected - 1) < 1e-6;
            if (isStable && Math.Abs(expected) is > 1e-30 and < 1e30)
            {
                Assert.True(Math.Abs(Value(read) / expected - 1) < 1e-6, $"{typed}\n{read}");
                compared++;
                broken += lines.Count > 1 ? 1 : 0;
            }
        }

        Assert.InRange(compared, 1000, 1500);
        Assert.InRange(broken, 50, 1500);
    }

    [Theory]
    [InlineData("y = -a^2", "y = {−}a^{2}")]
    [InlineData("y = (-a)^2", "y = ({−}a)^{2}")]
    [InlineData("y = a^b^c", "y = a^{b^{c}}")]
    [InlineData("y = (a^b)^c", "y = (a^{b})^{c}")]
    [InlineData("y = a/b/c", @"y = \frac{a}{b\,c}")]
    [InlineData("y = 2*(1/3)", @"y = 2 \cdot \frac{1}{3}")]
    [InlineData("y = 2.5e-7*tau12", @"y = 2.5 \times 10^{{−}7}\,\tau _{12}")]
    [InlineData("y = sqrt(x_H2O)", @"y = \sqrt{x_{\mathrm{H}_{2}\mathrm{O}}}")]
    [InlineData("y = a1 + a_1", @"y = \mathrm{a1} + \text{a\_1}")]
    [InlineData("y = dH*rate", @"y = \mathit{dH} \cdot \mathrm{rate}")]
    public void Formula_IsSetAsAJournalWould(string formula, string latex) =>
        Assert.Equal(latex.Replace('−', '-'), LatexMath.Of(Equations(new FormulaModel(formula).Info).Single()));

    [Fact]
    public void Formula_Implicit_ShowsItsEquationAndItsLimits()
    {
        ModelInfo info = new FormulaModel("x = solve(ln(x) + x = a, 0, 1)").Info;

        Assert.Equal("x is the lowest root between 0 and 1 of", Assert.IsType<Paragraph>(Section(info)[0]).Text);
        Assert.Equal("ln(x)+x=a", AsRead.Formula(Equations(info).Single()));
    }

    [Fact]
    public void BuiltInModels_AreAllTypeset_WithEveryMarkUnderstood()
    {
        ModelInfo[] models =
        [
            .. ModelCatalog.Ids.Select(id => ModelCatalog.Create(id).Info),
            .. ((string[])["van-laar", "aranovich-2010", "a = x^(1 + alpha)"]).Select(activity =>
                ModelCatalog.Create("reaction", new Dictionary<string, string> { ["activity"] = activity }).Info
            ),
            ModelCatalog.Create("evans-salt", new Dictionary<string, string> { ["dissociation"] = "equilibrium" }).Info,
        ];

        Assert.All(models, info =>
        {
            Assert.NotEmpty(Equations(info));
            Assert.DoesNotContain(info.Equations, line => line.Contains('$', StringComparison.Ordinal));
            ModelNotation notation = info.Notation!;
            var sentences = notation
                .Lines.Concat(notation.Legend)
                .Concat(notation.Corrections ?? [])
                .SelectMany(Marks.SplitDisplays);
            Assert.All(sentences.SelectMany(part => Marks.Split(part.Text)).Where(part => part.IsMath), part =>
                Assert.NotNull(MathParser.Parse(part.Text, Symbols.Of, isDisplay: false))
            );
        });
    }

    [Fact]
    public void Manning_AsItIsPrinted_GivesTheModelsPredictions()
    {
        Model model = ModelCatalog.Create("manning-1994");
        string printed = AsRead.Formula(Equations(model.Info).Single());
        string formula = printed
            .Replace("log*mSiO2", "y", StringComparison.Ordinal)
            .Replace("log*ρ", "log10(rho_H2O)", StringComparison.Ordinal);
        Conditions state = Conditions.Of(("T", 973.15), ("P", 8000));
        double[] published = model.Info.PublishedValues();

        double logarithm = new FormulaModel(formula, model.Info.Parameters.Select(p => p.Name)).Predict(
            state,
            "y",
            published
        );

        Close.Relative(model.Predict(state, "m_SiO2", published), Math.Pow(10, logarithm), 1e-12);
    }

    [Fact]
    public void Subregular_HasItsSymbolsInEachFormat()
    {
        MathNode energy = Equations(ModelCatalog.Create("subregular").Info)[1];

        Assert.StartsWith(
            @"\Delta G_{1} = g_{0} + g_{T}\,T + g_{P}\,P + g_{\mathit{PP}}\,P^{2}",
            LatexMath.Of(energy),
            StringComparison.Ordinal
        );
        Assert.Contains("<msub><mi>g</mi><mi>T</mi></msub>", MathMl.Of(energy), StringComparison.Ordinal);
        Assert.Contains("<msup><mi>P</mi><mn>2</mn></msup>", MathMl.Of(energy), StringComparison.Ordinal);
    }

    [Fact]
    public void PlainEquations_AreShownAsTheyAre_AlsoBesideANotationOfOthersOrAFaultyOne()
    {
        ModelInfo builtIn = ModelCatalog.Create("manning-1994").Info;
        ModelInfo[] models =
        [
            builtIn with
            {
                Notation = null,
                Equations = ["y = $k$ <x>"],
            },
            builtIn with
            {
                Equations = ["y = $k$ <x>"],
            },
            builtIn with
            {
                Notation = new(["$$y = (k$$"]),
            },
        ];

        Assert.All(models, info =>
        {
            Verbatim plain = Section(info).OfType<Verbatim>().Single();
            Assert.Null(plain.Equation);
            Assert.Equal(info.Equations, plain.Lines);
        });
    }
}
