using Fitting.Tests.Support;

namespace Fitting.Bench;

/// <summary>The error that is left after suggested runs and after random ones, on synthetic data.</summary>
internal static class SuggestStudy
{
    public static void Run(int trials)
    {
        (string Name, SyntheticCampaign Campaign)[] campaigns =
        [
            ("saturation curve, predictions", SyntheticCampaign.Saturation),
            ("saturation curve, b", SyntheticCampaign.Saturation with { Target = "b" }),
            ("density, predictions", SyntheticCampaign.Density),
            ("subregular, predictions", SyntheticCampaign.Subregular),
            ("subregular, T_end", SyntheticCampaign.Subregular with { Target = "T_end" }),
            ("subregular, P_end", SyntheticCampaign.Subregular with { Target = "P_end" }),
        ];
        Console.WriteLine(
            "Problem\tTrials\tBefore\tRandom\tSuggested\tPromised\tWins (%)\tWithin twice the promise (%)"
        );
        foreach (var (name, campaign) in campaigns)
        {
            CampaignErrors[] done =
            [
                .. Enumerable
                    .Range(1, trials)
                    .AsParallel()
                    .AsOrdered()
                    .Select(campaign.Simulate)
                    .OfType<CampaignErrors>(),
            ];
            CampaignErrors error = CampaignErrors.RootMeanSquare(done);
            double wins = 100.0 * done.Count(trial => trial.Suggested < trial.Random) / done.Length;
            double kept = 100.0 * done.Count(trial => trial.Suggested < 2 * trial.Promised) / done.Length;
            Console.WriteLine(
                Invariant($"{name}\t{done.Length}\t{error.Before:G3}\t{error.Random:G3}\t")
                    + Invariant($"{error.Suggested:G3}\t{error.Promised:G3}\t{wins:F0}\t{kept:F0}")
            );
        }
    }
}
