using Fitting.Bench;
using Fitting.Bench.Coverage;

switch (args)
{
    case ["nist", var folder, var export]:
        NistBench.Run(folder, export);
        return 0;
    case ["search", var eightStates]:
        SearchStudy.Run(eightStates);
        return 0;
    case ["coverage", .. var options]:
        return CoverageStudy.Run(options);
    case ["suggest", var trials]:
        SuggestStudy.Run(int.Parse(trials, System.Globalization.CultureInfo.InvariantCulture));
        return 0;
    case ["fit-synthetic"]:
        SyntheticFits.Run();
        return 0;
    default:
        Console.Error.WriteLine("This program is run by bench/run.sh.");
        return 2;
}
