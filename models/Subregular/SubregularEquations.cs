using System.Runtime.CompilerServices;
using Fitting.Derivatives;
using Fitting.Models.Equilibrium;
using static Fitting.Models.Recording.Recorded;

namespace Fitting.Models.Subregular;

/// <summary>
/// The equations of <see cref="SubregularModel"/>, numbered as by Hunt and Manning (2012).
/// </summary>
internal readonly struct SubregularEquations : IMixingEquations
{
    // Where Terms leaves each quantity for Excess.
    private const int DeltaG1Term = 0;
    private const int WsTerm = 1;
    private const int WhTerm = 2;
    public const int InverseKSquaredTerm = 3;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Terms<T>(T t, T p, ReadOnlySpan<T> parameters, Span<T> terms)
        where T : unmanaged, IScalar<T>
    {
        T g0 = parameters[0];
        T gT = parameters[1];
        T gP = parameters[2];
        T gPP = parameters[3];
        T gTT = parameters[4];
        T gPT = parameters[5];
        T deltaG1 = g0 + gT * t + gP * p + gPP * p * p + gTT * t * t + gPT * p * t; // (10)

        T ws0 = parameters[6];
        T wsT = parameters[7];
        T wsP = parameters[8];
        T wsPP = parameters[9];
        T ws = ws0 + wsT * t + wsP * p + wsPP * p * p; // (11)

        T wh0 = parameters[10];
        T whT = parameters[11];
        T whP = parameters[12];
        T wh = wh0 + whT * t + whP * p; // (12)

        Label(deltaG1, "dG1");
        Label(ws, "Ws");
        Label(wh, "Wh");
        terms[DeltaG1Term] = deltaG1;
        terms[WsTerm] = ws;
        terms[WhTerm] = wh;
        terms[InverseKSquaredTerm] = Hydroxyl.InverseKSquared(deltaG1, Physical.R * t); // (A4)
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Jet<T> Excess<T>(Jet<T> x, ReadOnlySpan<T> terms)
        where T : unmanaged, IScalar<T>
    {
        T deltaG1 = terms[DeltaG1Term];
        T ws = terms[WsTerm];
        T wh = terms[WhTerm];

        Jet<T> margules = x * (1 - x) * (ws * (1 - x) + wh * x);
        Jet<T> xOH = Hydroxyl.Amount(x, terms[InverseKSquaredTerm]); // (A2)
        Label(margules.F, "G_margules");
        return margules - xOH * deltaG1; // (4)
    }
}
