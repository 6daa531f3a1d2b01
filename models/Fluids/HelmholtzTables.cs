using static Fitting.Models.Fluids.HelmholtzResidual;

namespace Fitting.Models.Fluids;

/// <summary>The coefficients of the residual Helmholtz energies.</summary>
internal static class HelmholtzTables
{
    /// <summary>IAPWS-95 (Wagner and Pruß 2002).</summary>
    public static HelmholtzResidual Water { get; } =
        new(
            new Power(0.012533547935523, 1, -0.5),
            new Power(7.8957634722828, 1, 0.875),
            new Power(-8.7803203303561, 1, 1),
            new Power(0.31802509345418, 2, 0.5),
            new Power(-0.26145533859358, 2, 0.75),
            new Power(-0.0078199751687981, 3, 0.375),
            new Power(0.0088089493102134, 4, 1),
            new Power(-0.66856572307965, 1, 4, 1),
            new Power(0.20433810950965, 1, 6, 1),
            new Power(-6.6212605039687e-05, 1, 12, 1),
            new Power(-0.19232721156002, 2, 1, 1),
            new Power(-0.25709043003438, 2, 5, 1),
            new Power(0.16074868486251, 3, 4, 1),
            new Power(-0.04009282892587, 4, 2, 1),
            new Power(3.9343422603254e-07, 4, 13, 1),
            new Power(-7.5941377088144e-06, 5, 9, 1),
            new Power(0.00056250979351888, 7, 3, 1),
            new Power(-1.5608652257135e-05, 9, 4, 1),
            new Power(1.1537996422951e-09, 10, 11, 1),
            new Power(3.6582165144204e-07, 11, 4, 1),
            new Power(-1.3251180074668e-12, 13, 13, 1),
            new Power(-6.2639586912454e-10, 15, 1, 1),
            new Power(-0.10793600908932, 1, 7, 2),
            new Power(0.017611491008752, 2, 1, 2),
            new Power(0.22132295167546, 2, 9, 2),
            new Power(-0.40247669763528, 2, 10, 2),
            new Power(0.58083399985759, 3, 10, 2),
            new Power(0.0049969146990806, 4, 3, 2),
            new Power(-0.031358700712549, 4, 7, 2),
            new Power(-0.74315929710341, 4, 10, 2),
            new Power(0.4780732991548, 5, 10, 2),
            new Power(0.020527940895948, 6, 6, 2),
            new Power(-0.13636435110343, 6, 10, 2),
            new Power(0.014180634400617, 7, 10, 2),
            new Power(0.0083326504880713, 9, 1, 2),
            new Power(-0.029052336009585, 9, 2, 2),
            new Power(0.038615085574206, 9, 3, 2),
            new Power(-0.020393486513704, 9, 4, 2),
            new Power(-0.0016554050063734, 9, 8, 2),
            new Power(0.0019955571979541, 10, 6, 2),
            new Power(0.00015870308324157, 10, 9, 2),
            new Power(-1.638856834253e-05, 12, 8, 2),
            new Power(0.043613615723811, 3, 16, 3),
            new Power(0.034994005463765, 4, 22, 3),
            new Power(-0.076788197844621, 4, 23, 3),
            new Power(0.022446277332006, 5, 23, 3),
            new Power(-6.2689710414685e-05, 14, 10, 4),
            new Power(-5.5711118565645e-10, 3, 50, 6),
            new Power(-0.19905718354408, 6, 44, 6),
            new Power(0.31777497330738, 6, 46, 6),
            new Power(-0.11841182425981, 6, 50, 6),
            new Gaussian(-31.306260323435, 3, 0, 20, 150, 1.21, 1.0),
            new Gaussian(31.546140237781, 3, 1, 20, 150, 1.21, 1.0),
            new Gaussian(-2521.3154341695, 3, 4, 20, 250, 1.25, 1.0),
            new Critical(-0.14874640856724, 3.5, 0.85, 0.3, 0.32, 0.2, 28, 700),
            new Critical(0.31806110878444, 3.5, 0.95, 0.3, 0.32, 0.2, 32, 800)
        );

    /// <summary>Span and Wagner (1996).</summary>
    public static HelmholtzResidual CarbonDioxide { get; } =
        new(
            new Power(0.388568232032, 1, 0),
            new Power(2.93854759427, 1, 0.75),
            new Power(-5.5867188535, 1, 1),
            new Power(-0.767531995925, 1, 2),
            new Power(0.317290055804, 2, 0.75),
            new Power(0.548033158978, 2, 2),
            new Power(0.122794112203, 3, 0.75),
            new Power(2.16589615432, 1, 1.5, 1),
            new Power(1.58417351097, 2, 1.5, 1),
            new Power(-0.231327054055, 4, 2.5, 1),
            new Power(0.0581169164314, 5, 0, 1),
            new Power(-0.553691372054, 5, 1.5, 1),
            new Power(0.489466159094, 5, 2, 1),
            new Power(-0.0242757398435, 6, 0, 1),
            new Power(0.0624947905017, 6, 1, 1),
            new Power(-0.121758602252, 6, 2, 1),
            new Power(-0.370556852701, 1, 3, 2),
            new Power(-0.0167758797004, 1, 6, 2),
            new Power(-0.11960736638, 4, 3, 2),
            new Power(-0.0456193625088, 4, 6, 2),
            new Power(0.0356127892703, 4, 8, 2),
            new Power(-0.00744277271321, 7, 6, 2),
            new Power(-0.00173957049024, 8, 0, 2),
            new Power(-0.0218101212895, 2, 7, 3),
            new Power(0.0243321665592, 3, 12, 3),
            new Power(-0.0374401334235, 3, 16, 3),
            new Power(0.143387157569, 5, 22, 4),
            new Power(-0.134919690833, 5, 24, 4),
            new Power(-0.0231512250535, 6, 16, 4),
            new Power(0.0123631254929, 7, 24, 4),
            new Power(0.00210583219729, 8, 8, 4),
            new Power(-0.000339585190264, 10, 2, 4),
            new Power(0.00559936517716, 4, 28, 5),
            new Power(-0.000303351180556, 8, 14, 6),
            new Gaussian(-213.654886883, 2, 1, 25, 325, 1.16, 1),
            new Gaussian(26641.5691493, 2, 0, 25, 300, 1.19, 1),
            new Gaussian(-24027.2122046, 2, 1, 25, 300, 1.19, 1),
            new Gaussian(-283.41603424, 3, 3, 15, 275, 1.25, 1),
            new Gaussian(212.472844002, 3, 3, 20, 275, 1.22, 1),
            new Critical(-0.666422765408, 3.5, 0.875, 0.3, 0.7, 0.3, 10, 275),
            new Critical(0.726086323499, 3.5, 0.925, 0.3, 0.7, 0.3, 10, 275),
            new Critical(0.0550686686128, 3, 0.875, 0.3, 0.7, 1, 12.5, 275)
        );

    /// <summary>The H2O-CO2 departure function of Gernert (2013).</summary>
    public static HelmholtzResidual Departure { get; } =
        new(
            new Power(0.39440467, 1, 0.88),
            new Power(-1.7634732, 1, 2.932),
            new Power(0.14620755, 3, 2.433),
            new Power(0.008752232, 0, 1.33, 1),
            new Power(2.0349398, 2, 4.416, 1),
            new Power(-0.09035025, 3, 5.514, 1),
            new Power(-0.21638854, 1, 5.203, 2),
            new Power(0.03961217, 5, 1.0, 2)
        );
}
