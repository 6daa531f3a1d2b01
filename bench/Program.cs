using Fitting.Bench;
using Fitting.Bench.Coverage;
using Fitting.Bench.Laboratories;
using Fitting.Bench.Search;

switch (args)
{
    case ["nist", var folder, var export]:
        NistBench.Run(folder, export);
        return 0;
    case ["search", var benchFolder, .. var options]:
        SearchStudy.Run(benchFolder, options);
        return 0;
    case ["coverage", .. var options]:
        return CoverageStudy.Run(Scenarios.All, options);
    case ["study-coverage", .. var options]:
        return CoverageStudy.Run(Scenarios.OfLaboratories, options);
    case ["study-bands", var sets]:
        NewLaboratoryStudy.Run(Count(sets));
        return 0;
    case ["study-clustering", var sets]:
        ClusteringStudy.Run(Count(sets));
        return 0;
    case ["suggest", var trials]:
        SuggestStudy.Run(Count(trials));
        return 0;
    case ["reversals", var sets]:
        ReversalStudy.Run(Count(sets));
        return 0;
    case ["study-cost", var folder]:
        CostStudy.Run(folder);
        return 0;
    case ["fit-synthetic"]:
        SyntheticFits.Run();
        return 0;
    default:
        Console.Error.WriteLine("This program is run by bench/run.sh.");
        return 2;
}

static int Count(string text) => int.Parse(text, System.Globalization.CultureInfo.InvariantCulture);
