using System.Globalization;

namespace Fitting.Tests.Support;

/// <summary>Runs the rest of a test under another culture.</summary>
internal sealed class Culture : IDisposable
{
    private readonly CultureInfo before = CultureInfo.CurrentCulture;

    public Culture(string name)
    {
        CultureInfo.CurrentCulture = new CultureInfo(name);
        Assert.Equal(",", CultureInfo.CurrentCulture.NumberFormat.NumberDecimalSeparator);
    }

    public void Dispose() => CultureInfo.CurrentCulture = before;
}
