using Fitting.Datasets.Substances;

namespace Fitting.Tests.Datasets;

public class AbsenceTests
{
    [Theory]
    [InlineData("no quartz, rutile-free", "quartz rutile", ", ")]
    [InlineData("Qtz without glass", "glass", "Qtz ")]
    [InlineData("no quartz growth", "", "no quartz growth")]
    [InlineData("no SiO2", "", "no SiO2")]
    public void WhatWasNotThere_IsNamedAndRemoved(string text, string names, string rest)
    {
        Assert.Equal(names, string.Join(' ', Absence.NamesIn(text)));
        Assert.Equal(rest, Absence.RemoveFrom(text));
    }

    [Theory]
    [InlineData("No crystals were left", true)]
    [InlineData("no glass left", false)]
    [InlineData("no crystals lost", false)]
    public void NoSolidLeft_IsUndersaturation(string text, bool expected) =>
        Assert.Equal(expected, Prose.SaysUndersaturated(text));

    [Theory]
    [InlineData("no albite growth, but kyanite", "kyanite")]
    [InlineData("albite sleeve", "")]
    [InlineData("albite assemblage", "albite")]
    public void MineralThatIsDeniedOrEquipment_IsNotMentioned(string text, string expected) =>
        Assert.Equal(expected, string.Join(' ', OtherMinerals.MentionedIn(text)));

    [Theory]
    [InlineData("in NaCl pressure medium", "")]
    [InlineData("Quartz in NaCl at Pressure", "NaCl")]
    public void SoluteThatIsEquipment_IsNotInTheFluid(string text, string expected) =>
        Assert.Equal(expected, string.Join(' ', Prose.SolutesIn(text)));
}
