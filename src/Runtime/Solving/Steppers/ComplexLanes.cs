using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace EpiDsl.Solving;

/// <summary>Four complex numbers, one a lane.</summary>
internal readonly record struct ComplexLanes(Vector256<double> Re, Vector256<double> Im)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes operator +(ComplexLanes a, ComplexLanes b) => new(a.Re + b.Re, a.Im + b.Im);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes operator *(ComplexLanes a, ComplexLanes b) =>
        new(Fused(-a.Im, b.Im, a.Re * b.Re), Fused(a.Im, b.Re, a.Re * b.Im));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes operator *(double a, ComplexLanes b) => new(a * b.Re, a * b.Im);

    /// <summary>This plus a·b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLanes Plus(double a, ComplexLanes b) => new(Fused(Vector256.Create(a), b.Re, Re), Fused(Vector256.Create(a), b.Im, Im));

    /// <summary>This minus a·b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLanes Minus(ComplexLanes a, ComplexLanes b) =>
        new(Fused(a.Im, b.Im, Fused(-a.Re, b.Re, Re)), Fused(-a.Re, b.Im, Fused(-a.Im, b.Re, Im)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLanes Conjugate() => new(Re, -Im);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLanes Reciprocal()
    {
        Vector256<double> scale = Vector256<double>.One / Fused(Re, Re, Im * Im);
        return new(Re * scale, -Im * scale);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Fused(Vector256<double> a, Vector256<double> b, Vector256<double> c) =>
        Vector256.MultiplyAddEstimate(a, b, c);
}
