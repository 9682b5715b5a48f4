using System.Runtime.CompilerServices;

namespace EpiDsl.Control.Direct;

/// <summary>
/// A faint cost on the squares of a control's rise within each interval, and of its jump at each node that has no role. It vanishes with
/// the steps where the control is smooth. Without it, a control that enters linearly rings to exploit the errors of the mesh.
/// </summary>
internal sealed class ChatterPenalty(Transcription transcription)
{
    private readonly Formulation formulation = transcription.Formulation;
    private double[] inputs = [];
    private double price;

    /// <summary>
    /// Sets the trajectory at which <see cref="AddRises"/> and <see cref="AddJumps"/> differentiate, and the cost of a full jump.
    /// </summary>
    public void Prepare(Candidate candidate, double fullJump) =>
        (inputs, price) = (candidate.Inputs, formulation.Degree > 0 ? fullJump : 0);

    public double Value(Candidate candidate)
    {
        double sum = 0;
        for (int k = 0; price > 0 && k < transcription.Intervals; k++)
        {
            for (int c = 0; c < transcription.Controls && transcription.Share(k) > 0; c++)
            {
                int left = (k * transcription.Inputs) + transcription.Shifts + c, m = transcription.Controls;
                double jump = transcription.Nodes[k].Role == NodeRole.None ? candidate.Left(k, c) - candidate.Right(k - 1, c) : 0;
                double squares = jump * jump;
                for (int i = left; i < left + (formulation.Degree * m); i += m)
                {
                    squares += (candidate.Inputs[i + m] - candidate.Inputs[i]) * (candidate.Inputs[i + m] - candidate.Inputs[i]);
                }

                sum += Stiffness(c) * squares;
            }
        }

        return sum / 2;
    }

    /// <summary>Adds to a quadratic model in an interval's vector, whose last row is its gradient.</summary>
    public void AddRises(int k, Span<double> model)
    {
        for (int slot = transcription.Shifts; slot < transcription.RightControls && transcription.Share(k) > 0; slot +=
            transcription.Controls)
        {
            Add((k, slot), (k, slot + transcription.Controls), model);
        }
    }

    /// <summary>
    /// The same, once the places of the controls at the interval's end are free to stand for those of the interval before.
    /// </summary>
    public void AddJumps(int k, Span<double> model)
    {
        if (price > 0 && transcription.Nodes[k].Role == NodeRole.None)
        {
            Add((k, transcription.Shifts), (k - 1, transcription.RightControls), model);
        }
    }

    private void Add((int Interval, int Slot) one, (int Interval, int Slot) other, Span<double> model)
    {
        int width = transcription.Width, gradient = transcription.Size * width;
        for (int c = 0; c < transcription.Controls; c++)
        {
            int a = transcription.FirstInput + one.Slot + c, b = transcription.FirstInput + other.Slot + c;
            double stiffness = Stiffness(c);
            double gap = inputs[(one.Interval * transcription.Inputs) + one.Slot + c]
                - inputs[(other.Interval * transcription.Inputs) + other.Slot + c];
            model[gradient + a] += stiffness * gap;
            model[gradient + b] -= stiffness * gap;
            model[(a * width) + a] += stiffness;
            model[(b * width) + b] += stiffness;
            model[(a * width) + b] -= stiffness;
            model[(b * width) + a] -= stiffness;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Stiffness(int control) => 2 * price / (formulation.ControlScale[control] * formulation.ControlScale[control]);
}
