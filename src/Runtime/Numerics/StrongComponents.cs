namespace EpiDsl.Numerics;

/// <summary>The strongly connected components of a directed graph (Tarjan 1972).</summary>
internal static class StrongComponents
{
    /// <summary>The vertices of each component, ascending.</summary>
    public static List<int[]> Of(int count, Func<int, int, bool> hasEdge)
    {
        List<int[]> components = [];
        List<int> open = [];

        // 0 until a vertex is visited, then its depth in the stack of open vertices, and the largest integer once it is placed.
        int[] depths = new int[count];
        for (int vertex = 0; vertex < count; vertex++)
        {
            if (depths[vertex] == 0)
            {
                Visit(vertex);
            }
        }

        return components;

        int Visit(int vertex)
        {
            open.Add(vertex);
            int depth = depths[vertex] = open.Count, lowest = depth;
            for (int next = 0; next < count; next++)
            {
                if (hasEdge(vertex, next))
                {
                    lowest = Math.Min(lowest, depths[next] == 0 ? Visit(next) : depths[next]);
                }
            }

            if (lowest == depth)
            {
                int[] component = [.. open[(depth - 1)..]];
                open.RemoveRange(depth - 1, component.Length);
                Array.Sort(component);
                Array.ForEach(component, member => depths[member] = int.MaxValue);
                components.Add(component);
            }

            return lowest;
        }
    }
}
