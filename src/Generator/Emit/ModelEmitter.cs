using EpiDsl.Generator.Algebra;
using EpiDsl.Generator.Derivation;
using EpiDsl.Generator.Reading;

namespace EpiDsl.Generator.Emit;

/// <summary>Writes a model's files, one a concern.</summary>
internal static class ModelEmitter
{
    public static IEnumerable<GeneratedFile> Emit(ModelClass type, Equations equations)
    {
        var emission = new Emission(type, equations);
        HashSet<Node> nonZero = [];
        yield return File("Members", new MembersEmitter(type, emission).Emit());
        yield return File("Definition", new DefinitionEmitter(emission).Emit());
        if (emission.IsSmall)
        {
            var dynamics = new DynamicsEmitter(emission, nonZero);
            yield return File("Dynamics", dynamics.Emit(Dialect.Scalar));
            foreach (Dialect lanes in Dialect.Lanes)
            {
                yield return File(Invariant($"Lanes{lanes.Bits}"), dynamics.Emit(lanes));
            }
        }

        yield return File("Kernels", new KernelsEmitter(emission, nonZero).Emit());

        // File names ignore case, where class names do not; the hash keeps Sir and SIR apart.
        GeneratedFile File(string concern, CodeWriter code) => new(
            Invariant($"{type.Path.Join(".")}.{type.MetadataName.Aggregate(0u, (hash, c) => (hash * 31) + c):x8}/{concern}.g.cs"),
            code.ToString());
    }
}
