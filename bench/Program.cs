using Fitting.Bench;

switch (args)
{
    case ["nist", var folder, var export]:
        NistBench.Run(folder, export);
        return 0;
    case ["search", var eightStates]:
        SearchStudy.Run(eightStates);
        return 0;
    case ["coverage"]:
        CoverageStudy.Run();
        return 0;
    default:
        Console.Error.WriteLine("This program is run by bench/run.sh.");
        return 2;
}
