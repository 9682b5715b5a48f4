namespace EpiDsl.Stochastic;

/// <summary>
/// One group of a flow or a pulse, as the move of one member. The outside is the state after the last, and the host after the last
/// stands for none, so that a move needs no branch.
/// </summary>
/// <param name="Output">Where its rate or its amount stands.</param>
/// <param name="From">The state that loses a member.</param>
/// <param name="To">The state that gains one.</param>
/// <param name="FromHost">The host that loses a case.</param>
/// <param name="ToHost">The host that gains a case.</param>
/// <param name="InfectedHost">The host for which it counts as a new infection.</param>
internal readonly record struct Transition(int Output, int From, int To, int FromHost, int ToHost, int InfectedHost)
{
    public static Transition[] OfFlows(ModelInfo info) => Of(info, info.Routes.Where(route => !route.IsDeparture));

    public static Transition[] Of(ModelInfo info, IEnumerable<Route> routes)
    {
        (int outside, int none) = (info.Compartments.Size, info.Hosts.Count);
        int[] hosts = [.. Enumerable.Repeat(none, outside + 1)];
        foreach ((int position, Population host) in info.Hosts.Index())
        {
            foreach (Quantity cases in host.Cases)
            {
                hosts.AsSpan(cases.Offset, cases.Count).Fill(position);
            }
        }

        return
        [
            .. from route in routes
               from move in route.Transitions(info.Compartments)
               let source = move.From == Route.Outside ? outside : move.From
               let target = move.To == Route.Outside ? outside : move.To
               let infected = route.Flow.IsInfected ? hosts[target] : none
               select new Transition(move.Output, source, target, hosts[source], hosts[target], infected),
        ];
    }
}
