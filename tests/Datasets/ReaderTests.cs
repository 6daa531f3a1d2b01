using System.Globalization;
using System.Text;
using Fitting.Data;
using Fitting.Datasets;
using Fitting.Datasets.Reading;

namespace Fitting.Tests.Datasets;

public class ReaderTests
{
    private const string Clean = "T (C),P (kbar),x_SiO2\n900,15,0.0609\n950,15.5,0.0933\n1000,20,>0.213\n";

    public static ReadResult Read(string text, ReadOptions? options = null) =>
        TableReader.Read(Encoding.UTF8.GetBytes(text), "runs.csv", options);

    [Theory]
    [InlineData("T/°C;P/kbar;X(SiO₂)\r\n900;15;0,0609\r\n950;15,5;0,0933\r\n1000;20;>0,213\r\n")]
    [InlineData("t (c)\tp (KBAR)\tX_SIO2\n900\t15\t.0609\n950\t15.5\t9.33e-2\n1000\t20\t> 0.213")]
    [InlineData("Temperature [K],Pressure [GPa],SiO2 (mol %)\n1173.15,1.5,6.09\n1223.15,1.55,9.33\n1273.15,2,≥21.3\n")]
    [InlineData(
        "Table 1. Synthetic runs, series "
            + "2\n\nT,P,x_SiO2\n°C,MPa,-\n900,1500,0.0609\n,,\n950,1550,0.0933*\n1000,2000,>0.213\n\n* Two crystals, "
            + "both euhedral\nSource: notebook, 2019\n"
    )]
    [InlineData("sep=;\n\"T, °C\";\"P, bar\";Xs;\n900;15 000;6,09×10⁻²;\n950;15 500;0,0933;\n1000;20 000;>0,213;\n")]
    [InlineData(
        "# made up\nT_degC , P_kbar , x SiO2 \n 900 , 15 , 0.0609 \n# 925,15,0.07\n950,15.5,0.0933\nT_degC,P_kbar,x "
            + "SiO2\n1000,20,>0.213\n"
    )]
    [InlineData("T (C)   P (kbar)   x_SiO2\n900   15   0.0609\n950   15.5   0.0933\n1000   20   >0.213\n")]
    [InlineData("T (C),P (kbar),x_SiO2\r900,15,\"0,0609\"\r950,\"15,5\",\"0,0933\"\r1000,20,\">0,213\"\r")]
    [InlineData("T (℃)|P (kbar)|mole fraction of SiO2\n900|15|6.09%\n950|15.5|9.33 %\n1000|20|>21.3%\n")]
    public void OrdinaryFile_AnyLayout_ReadsLikeTheCleanOne(string text) =>
        AssertSame(Read(Clean).Rows, Read(text).Rows);

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("windows-1252", false)]
    [InlineData("windows-1251", false)]
    [InlineData("ibm850", false)]
    [InlineData("macintosh", false)]
    public void OrdinaryFile_AnyEncoding_ReadsLikeTheCleanOne(string name, bool mark)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        byte[] bytes =
        [
            .. mark ? encoding.GetPreamble() : [],
            .. encoding.GetBytes(Clean.Replace("(C)", "(°C)", StringComparison.Ordinal)),
        ];

        AssertSame(Read(Clean).Rows, TableReader.Read(bytes, "runs.csv").Rows);
    }

    [Fact]
    public void CodePage_NotWestern_IsFlaggedAndCanBeNamed()
    {
        byte[] bytes = CodePagesEncodingProvider
            .Instance.GetEncoding(1251)!
            .GetBytes("study,T (C),P (bar),x_SiO2\nОпыт,1,2,0.1\n");

        Assert.Contains(
            "Windows-1252",
            Assert.Single(TableReader.Read(bytes, "runs.csv").Notices),
            StringComparison.Ordinal
        );
        Assert.Equal("Опыт", TableReader.Read(bytes, "runs.csv", new() { Encoding = "windows-1251" }).Rows[0].Study);
    }

    // One molal silica in water is 60.0843 g in 1060.0843 g of solution.
    [Theory]
    [InlineData("m_SiO2", "1")]
    [InlineData("SiO2 (mmol/kg)", "1000")]
    [InlineData("SiO2 [µmol kg⁻¹]", "1e6")]
    [InlineData("log m SiO2", "0")]
    [InlineData("SiO2 (log molality)", "−0.0")]
    [InlineData("SiO2 (wt%)", "5.667879432")]
    [InlineData("wt.% SiO2", "5.667879432")]
    [InlineData("Silica (ppm)", "56678.79432")]
    [InlineData("SiO2 (mg/kg)", "56678.79432")]
    [InlineData("SiO2 (g/kg H2O)", "60.0843")]
    [InlineData("Si (ppm)", "26493.64772")]
    [InlineData("Quartz solubility (mol/kg)", "1")]
    public void Silica_AnyUnit_BecomesMolality(string header, string cell)
    {
        Observation row = Read($"T (C),P (atm),{header}\n25,1,{cell}\n").Rows[0];

        Assert.Equal(("m_SiO2", 1.01325, cell), (row.Observable, row.Conditions["P"], row.Origin.GivenValue));
        Close.Relative(1, row.Value, 1e-8);
    }

    // One molal NaCl: x = 1/56.508472, and 58.443 g in 1058.443 g.
    [Theory]
    [InlineData("x_NaCl", "0.0176964615")]
    [InlineData("NaCl (mol %)", "1.76964615")]
    [InlineData("m_NaCl", "1")]
    [InlineData("nacl (wt%)", "5.521601069")]
    public void Salt_AnyUnit_BecomesMoleFraction(string header, string cell)
    {
        Observation row = Read($"T (C),P (bar),{header},SiO2 (wt%)\n500,2000,{cell},5.371732992\n").Rows[0];

        Close.Relative(1 / 56.50847204, row.Conditions["x_NaCl"], 1e-8);
        Close.Relative(1, row.Value, 1e-7);
    }

    [Fact]
    public void Solutes_OnDifferentScales_AreSolvedTogether()
    {
        Conditions fluid = Read("T (C),P (bar),NaCl (wt%),x_CO2,m_SiO2\n500,2000,10,0.2,0.1\n").Rows[0].Conditions;
        double salt = fluid["x_NaCl"] * 58.443;

        Close.Relative(0.1, salt / (salt + 0.2 * 44.0098 + (0.8 - fluid["x_NaCl"]) * 18.015268), 1e-12);
    }

    [Theory]
    [InlineData("x_SiO2 (mol %)", "17.4 ± 0.5", 0.005)]
    [InlineData("x_SiO2 (mol %),sigma", "17.4,0.5", 0.005)]
    [InlineData("m_SiO2,sigma (%)", "2,5", 0.1)]
    [InlineData("m_SiO2", "2 +/- 5%", 0.1)]
    [InlineData("log m SiO2,sigma", "0,0.01", 0.02302585093)]
    [InlineData("SiO2 (wt%),±", "50,0.1", 0.06657313142)]
    public void Sigma_AnyForm_FollowsItsValueIntoBaseUnits(string header, string cells, double sigma) =>
        Close.Relative(sigma, Read($"T (C),P (bar),{header}\n500,2000,{cells}\n").Rows[0].Sigma);

    [Theory]
    [InlineData("T,P (bar),x_SiO2\n1,2,0.1", "line 1", "'T' has no unit")]
    [InlineData("T (F),P (bar),x_SiO2\n1,2,0.1", "line 1", "'F'")]
    [InlineData("T (C),x_SiO2\n1,0.1", "line 1", "no column for P")]
    [InlineData("T (C),P (bar),SiO2\n1,2,0.1", "line 1", "no unit")]
    [InlineData("T (C),P (bar),SiO2 (%)\n1,2,0.1", "line 1", "mol % or wt %")]
    [InlineData("T (C),P (bar),SiO2 (mM)\n1,2,0.1", "line 1", "'mM'")]
    [InlineData("T (C),P (bar),SiO2 (?mol/kg)\n1,2,0.1", "line 1", "unknown")]
    [InlineData("T (C),P (bar),m_SiO2 (×10²)\n1,2,0.1", "line 1", "suit both")]
    [InlineData("T (C),P (bar),-m SiO2\n1,2,0.1", "line 1", "no column for")]
    [InlineData("T (C),P (bar),NaCl (M),x_SiO2\n1,2,1,0.1", "line 1", "NaCl (M)")]
    [InlineData("T (C),P (bar),x_SiO2,x_SiO2\n1,2,0.1,0.2", "line 1", "both give")]
    [InlineData("T (C),P (bar),x_SiO2\n1,\"1,250\",0.1", "line 2, column 'P (bar)'", "ambiguous")]
    [InlineData("T (C);P (bar);x_SiO2\n1;1.250;0,1", "line 2, column 'P (bar)'", "ambiguous")]
    [InlineData("T (C),P (bar),x_SiO2\n1,2,0,125", "line 2", "4 cells")]
    [InlineData("T (C),P (bar),x_SiO2\n1,2,0.1\n\n1,two,0.1", "line 4, column 'P (bar)'", "'two' is not a number")]
    [InlineData("T (C),P (bar),x_SiO2\n1,2,Infinity", "line 2", "not a number")]
    [InlineData("T (C),P (bar),x_SiO2\n1,2,1e999", "line 2", "too large")]
    [InlineData("T (C),P (bar),x_SiO2\n-300,2,0.1", "line 2", "absolute zero")]
    [InlineData("T (C),P (bar),x_SiO2\n1,0,0.1", "line 2", "sat")]
    [InlineData("T (C),P (bar),x_SiO2\n1,2,6.1", "line 2", "below 1")]
    [InlineData("T (C),P (bar),x_SiO2\n500,sat,0.1", "line 2", "does not boil")]
    [InlineData("T (C),P (bar),x_SiO2\n>500,2,0.1", "line 2", "bound")]
    [InlineData("T (C),P (bar),x_NaCl,x_CO2,x_SiO2\n500,2,0.6,0.6,0.1", "line 2", "no room for water")]
    [InlineData("T (C),P (bar),x_SiO2,sigma\n500,2,0.1,0", "line 2, column 'sigma'", "above 0")]
    [InlineData("T (C),P (bar),x_SiO2,note\n1,2,0.1,\"open\n1,2,0.2,\n", "line 2", "never closed")]
    [InlineData("900,15,0.06\n950,15,0.09", "line 1", "no header")]
    [InlineData("T (C),P (bar),x_SiO2\n", "runs.csv", "no rows")]
    [InlineData("", "runs.csv", "empty")]
    public void DoubtfulFile_IsRefusedWithPlaceAndCause(string text, string place, string cause)
    {
        InputException error = Assert.Throws<InputException>(() => Read(text));

        Assert.Contains(place, error.Where, StringComparison.Ordinal);
        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData('.', 1250)]
    [InlineData(',', 1.25)]
    public void DecimalMark_Stated_SettlesTheDoubt(char mark, double pressure) =>
        Assert.Equal(
            pressure,
            Read("T (C);P (bar);m_SiO2\n1;1,250;1", new() { DecimalMark = mark }).Rows[0].Conditions["P"]
        );

    [Fact]
    public void Markers_AfterManyNumbers_AreMissingOrBoundsAndNeverZero()
    {
        Observation[] last =
        [
            .. Read(
                "T (C),P (bar),m_SiO2\n"
                    + string.Concat(Enumerable.Repeat("25,1,0.5\n", 3000))
                    + "25,1,NA\n25,1,\n25,1,n.d.\n25,1,<0.01\n"
            )
                .Rows.Skip(3000),
        ];

        Assert.All(last[..3], row =>
            Assert.True(double.IsNaN(row.Value) && row.Exclusion == "missing value of m_SiO2")
        );
        Assert.True(last[3] is { Kind: ObservationKind.UpperBound, Value: 0.01, Exclusion: null });
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    public void Numbers_UnderAnyCulture_SurviveReadingAndWriting(string culture)
    {
        using var _ = new Culture(culture);
        var options = new ReadOptions { Observables = ["y"], Conditions = ["T"] };
        using var text = new StringWriter(CultureInfo.CurrentCulture);
        new ObservationTable(Read("TEMPERATURE IN C,y,WEIGHT\n20.7,-856288.123,2\n", options).Rows).WriteCsv(text);
        Observation row = Read(text.ToString(), options).Rows[0];

        Assert.Contains(",20.7,-856288.123,", text.ToString(), StringComparison.Ordinal);
        Assert.Equal((293.85, -856288.123, 2), (row.Conditions["T"], row.Value, row.Weight));
    }

    [Fact]
    public void FormulaNames_ThatLookLikeKnownOnes_AreTakenAsTheyStand()
    {
        Observation row = Read(
            "t (s),weight (g),T (C)\n5,7,25\n",
            new() { Observables = ["weight"], Conditions = ["t", "T"] }
        ).Rows[0];

        Assert.Equal((5, 298.15, 7, 1), (row.Conditions["t"], row.Conditions["T"], row.Value, row.Weight));
    }

    [Fact]
    public void Columns_MappedOrRenamed_ReadLikeTheCleanFile()
    {
        AssertSame(
            Read(Clean).Rows,
            Read(
                "my runs\n900;a;15;0,0609\n950;b;15,5;0,0933\n1000;c;20;>0,213\n",
                new() { Columns = ["T (C)", "", "P (kbar)", "x_SiO2"] }
            ).Rows
        );
        AssertSame(
            Read(Clean).Rows,
            Read(
                Clean.Replace("T (C)", "Ofen", StringComparison.Ordinal),
                new() { Rename = new Dictionary<string, string> { ["ofen"] = "T (C)" } }
            ).Rows
        );
    }

    [Fact]
    public void Gemsfits_RepeatedUnitColumns_AreUnderstood()
    {
        var rows = Read(
            """
            sample,expdataset,sT,sP,comp.H2O,unit,comp.NaCl,error,unit,comp.Al2O3,unit,phase.aq_gen.IC.Si.Q,error,unit
            a,synthetic,300,0,500,g,0.5,,mol,,,-2,0.1,log_molal
            b,synthetic,400,1000,1,kg,,,,3,g,0.03,,molal
            """
        ).Rows;

        Assert.True(rows[0] is { Study: "synthetic", Conditions.IsSaturated: true, Origin.GivenValue: "-2" });
        Close.Relative(1 / 56.50847204, rows[0].Conditions["x_NaCl"]);
        Close.Relative(0.01 * 0.1 * Math.Log(10), rows[0].Sigma);
        Assert.Contains("Al2O3", rows[1].Exclusion, StringComparison.Ordinal);
    }

    [Fact]
    public void DataFrame_OutAndIn_KeepsEveryDigit()
    {
        var rows = Read(Clean + "300,sat,0.000123456789012345\n").Rows;

        AssertSame(rows, rows.ToDataFrame().ToObservations().Rows);
        Results.FitResult result = Fitter.Fit(Synthetic.Problem("y = b*x", Synthetic.D, ("b", Synthetic.At(1))));
        Assert.Equal(result["b"].Value, result.ParametersToDataFrame()["value"][0]);
        Assert.Equal(result.Rows[3].Calculated, result.RowsToDataFrame()["calculated"][3]);
    }

    [Fact]
    public void Reader_RandomHeadersAndCells_ReadsOrExplains()
    {
        string[] pieces =
        [
            "T",
            "P",
            "x_",
            "m",
            "SiO2",
            "NaCl",
            "log",
            "(",
            ")",
            "[",
            "/",
            " ",
            "°C",
            "K",
            "kbar",
            "wt%",
            "sigma",
            "_",
            "₂",
            "±",
            "\"",
            ",",
            ";",
            "\n",
            "1",
            "0",
            ".",
            "-",
            "e",
            "<",
            "sat",
            "%",
            "end",
            "melt",
            "\t",
            "#",
            "é",
            "\ud800",
        ];
        int read = 0;
        Seeded.Repeat(6000, random =>
        {
            string Junk() => string.Concat(random.GetItems(pieces, random.Next(1, 6)));
            try
            {
                var rows = Read(
                    $"T (C),P (bar),{(random.Next(2) == 0 ? "x_SiO2," : "")}{Junk()}\n1,2,0.1\n3,{(random.Next(3) == 0 ? Junk() : "4")},0.2,{Junk()}"
                ).Rows;
                Assert.All(rows, row => Assert.True(row.Exclusion is not null || double.IsFinite(row.Value)));
                read++;
            }
            catch (InputException error)
            {
                Assert.NotNull(error.Where);
            }
        });

        Assert.InRange(read, 100, 5000);
    }

    [Fact]
    public void Limits_Exceeded_AreRefused()
    {
        using var workspace = new Workspace();
        using (FileStream huge = File.Create(workspace.PathOf("huge.csv")))
        {
            huge.SetLength(Limits.FileBytes + 1);
        }

        Assert.Contains(
            "100 MB",
            Assert.Throws<InputException>(() => TableReader.ReadFile(workspace.PathOf("huge.csv"))).Message,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "1000000 rows",
            Assert
                .Throws<InputException>(() =>
                    Read("T (C),P (bar),m_SiO2\n" + new StringBuilder().Insert(0, "1,2,3\n", Limits.Rows + 200))
                )
                .Message,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "1000 columns",
            Assert
                .Throws<InputException>(() => Read("T (C),P (bar),m_SiO2\n1,2,3\n" + string.Join(',', new int[2000])))
                .Message,
            StringComparison.Ordinal
        );
    }

    internal static void AssertSame(IReadOnlyList<Observation> expected, IReadOnlyList<Observation> actual) =>
        Assert.Equal(
            expected.Select(row => (row.Conditions, row.Observable, row.Value, row.Kind, row.Exclusion)),
            actual.Select(row => (row.Conditions, row.Observable, row.Value, row.Kind, row.Exclusion))
        );
}
