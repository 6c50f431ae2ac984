namespace ExperimentGrid.Solvers.Problems.JobShop;

/// <summary>The works that the job shop's searches follow, as reports cite them.</summary>
internal static class ShopPapers
{
    public const string BalasVazacopoulos = "Balas and Vazacopoulos, Management Science 44, 1998";
    public const string DingLue = "Ding, Lü, Li, Shen, Xu and Glover, AAAI 2019";
    public const string LaarhovenAartsLenstra = "van Laarhoven, Aarts and Lenstra, Oper. Res. 40, 1992";
    public const string MastrolilliGambardella = "Mastrolilli and Gambardella, J. Scheduling 3, 2000";
    public const string NowickiSmutnicki = "Nowicki and Smutnicki, Management Science 42, 1996";
    public const string PengLueCheng = "Peng, Lü and Cheng, Comput. Oper. Res. 53, 2015";
    public const string ZhangLiGuanRao = "Zhang, Li, Guan and Rao, Comput. Oper. Res. 34, 2007";
}
