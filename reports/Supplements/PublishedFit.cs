using Fitting.Modelling;
using Fitting.Optimizers;
using Fitting.Reports.Pages;
using Fitting.Reports.Typesetting;
using Fitting.Results;

namespace Fitting.Reports.Supplements;

/// <summary>A result as a supplement presents it.</summary>
internal sealed class PublishedFit
{
    /// <param name="model">Null if it is not at hand, as with a plug-in.</param>
    /// <param name="studies">What the whole document calls each study.</param>
    public PublishedFit(FitResult result, Model? model, IReadOnlyDictionary<string, string> studies)
    {
        Result = result.WithNotationOf(model);
        Glossary = Glossaries.Of(Result, studies);
        Parameters = result.Status == FitStatus.Failed ? null : new(result, model);
    }

    /// <summary>With the notation of its model, which a stored result lacks.</summary>
    public FitResult Result { get; }

    public Glossary Glossary { get; }

    /// <summary>Null if the fit failed.</summary>
    public PrintedParameters? Parameters { get; }
}
