using System.Runtime.CompilerServices;
using Fitting.Derivatives;
using Fitting.Models.Equilibrium;
using static Fitting.Models.Recording.Recorded;

namespace Fitting.Models.Nrtl;

/// <summary>
/// The equations of <see cref="NrtlModel"/>, numbered as by Gao et al. (2024); component 1 is SiO2.
/// </summary>
internal readonly struct NrtlEquations : IMixingEquations
{
    // Where Terms leaves each quantity for Excess.
    private const int RtTau12Term = 0;
    private const int G12Term = 1;
    private const int RtTau21Term = 2;
    private const int G21Term = 3;
    private const int DeltaGTerm = 4;
    public const int InverseKSquaredTerm = 5;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Terms<T>(T t, T p, ReadOnlySpan<T> parameters, Span<T> terms)
        where T : unmanaged, IScalar<T>
    {
        T alpha = parameters[0];
        T rt = Physical.R * t;

        T b1 = parameters[1];
        T b2 = parameters[2];
        T b3 = parameters[3];
        T tau12 = b1 + (b2 + b3 * p) / t; // (10)

        T b4 = parameters[4];
        T b5 = parameters[5];
        T b6 = parameters[6];
        T tau21 = b4 + (b5 + b6 * p) / t; // (11)

        T b7 = parameters[7];
        T b8 = parameters[8];
        T b9 = parameters[9];
        T b10 = parameters[10];
        T b11 = parameters[11];
        T b12 = parameters[12];
        T b13 = parameters[13];
        T deltaG = b7 + b8 * t + b9 * p + b10 * p * p + b11 * t * t + b12 * p * T.Log(t) + b13 * p / t; // (12)

        Label(tau12);
        Label(tau21);
        Label(deltaG, "dg");
        terms[RtTau12Term] = rt * tau12;
        terms[G12Term] = T.Exp(-alpha * tau12);
        terms[RtTau21Term] = rt * tau21;
        terms[G21Term] = T.Exp(-alpha * tau21);
        terms[DeltaGTerm] = deltaG;
        terms[InverseKSquaredTerm] = Hydroxyl.InverseKSquared(deltaG, rt); // (3)
        Label(terms[G12Term], "G12");
        Label(terms[G21Term], "G21");
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Jet<T> Excess<T>(Jet<T> x, ReadOnlySpan<T> terms)
        where T : unmanaged, IScalar<T>
    {
        T rtTau12 = terms[RtTau12Term];
        T g12 = terms[G12Term];
        T rtTau21 = terms[RtTau21Term];
        T g21 = terms[G21Term];
        T deltaG = terms[DeltaGTerm];

        Jet<T> nrtl = x * (1 - x) * (rtTau21 * g21 / (x + (1 - x) * g21) + rtTau12 * g12 / (1 - x + x * g12)); // (1)
        Jet<T> xOH = Hydroxyl.Amount(x, terms[InverseKSquaredTerm]); // (1 + x) y_OH, from (3)
        Label(nrtl.F, "G_nrtl");
        return nrtl - xOH * deltaG; // (4)
    }
}
