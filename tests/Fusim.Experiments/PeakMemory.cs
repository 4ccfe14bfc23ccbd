using System.Diagnostics;
using System.Globalization;

namespace Fusim.Experiments;

/// <summary>The peak resident memory of a fusim command, as GNU time reports it.</summary>
internal static class PeakMemory
{
    public static double Megabytes(params string[] command)
    {
        string program = Path.Combine(AppContext.BaseDirectory, "Fusim.Cli.dll"), peak = Path.GetTempFileName();
        try
        {
            string[] args = ["-f", "%M", "-o", peak, "dotnet", program, .. command];
            using var process = Process.Start(new ProcessStartInfo("/usr/bin/time", args) { RedirectStandardOutput = true })!;
            process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode == 0
                ? double.Parse(File.ReadAllText(peak), CultureInfo.InvariantCulture) / 1024
                : throw new InvalidOperationException($"fusim {command[0]} ended with status {process.ExitCode}.");
        }
        finally
        {
            File.Delete(peak);
        }
    }
}
