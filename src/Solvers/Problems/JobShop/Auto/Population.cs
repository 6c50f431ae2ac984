namespace ExperimentGrid.Solvers.Problems.JobShop.Auto;

/// <summary>
/// Good solutions that keep their distance. The least distance begins as a share of that between the founders, and
/// falls to nothing over a set number of children, so that the search first explores and then settles.
/// </summary>
internal sealed class Population(int size, Relinker relinker)
{
    private const int ChildrenForAMember = 20;
    private const double FirstShare = 0.35;

    private readonly int _lifetime = size * ChildrenForAMember;
    private int _children;
    private double _firstSpacing;

    public int Size => size;

    public List<Member> Members { get; } = [];

    public bool IsFull => Members.Count == size;

    public bool HasConverged => _children >= _lifetime;

    public Member Champion => Members.MinBy(member => member.Value)!;

    /// <summary>
    /// A founder is always taken. A child replaces the worst of the members that are too near it, if it is as good as
    /// all those. If none is near, it replaces the worst of all, if it is as good as that.
    /// </summary>
    public void Offer(int[] order, long value)
    {
        var newcomer = new Member(order, value);
        if (!IsFull)
        {
            var pairs = size * (size - 1) / 2;
            _firstSpacing += FirstShare * Members.Sum(member => relinker.Distance(order, member.Order)) / pairs;
            Members.Add(newcomer);
            return;
        }
        _children++;
        var spacing = Math.Max(1, _firstSpacing * (_lifetime - _children) / _lifetime);
        var near = Members.FindAll(member => relinker.Distance(order, member.Order) < spacing);
        if (near.Exists(member => member.Value < value))
            return;
        var worst = (near.Count > 0 ? near : Members).MaxBy(member => member.Value)!;
        if (value <= worst.Value)
            Members[Members.IndexOf(worst)] = newcomer;
    }

    /// <param name="Order">A <see cref="DispatchOrder"/>.</param>
    internal sealed record Member(int[] Order, long Value);
}
