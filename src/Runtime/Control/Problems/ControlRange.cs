using EpiDsl.CompilerServices;

namespace EpiDsl.Control;

/// <summary>Where to start a control: between its bounds, or within 1 of its baseline on a side that has none.</summary>
internal readonly record struct ControlRange(double Lower, double Upper)
{
    public static ControlRange Of(Kernels kernels, int control)
    {
        (double lower, double upper) = (kernels.Lower[control], kernels.Upper[control]);
        double baseline = Math.Clamp(kernels.Baseline[control], lower, upper);
        return new(double.IsFinite(lower) ? lower : baseline - 1, double.IsFinite(upper) ? upper : baseline + 1);
    }

    public double At(double share) => share == 1 ? Upper : Lower + (share * (Upper - Lower));
}
