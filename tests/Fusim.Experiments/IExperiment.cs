namespace Fusim.Experiments;

/// <summary>Remakes one table in results/. Every implementation in this assembly is found by its name.</summary>
internal interface IExperiment
{
    /// <summary>The word that selects it on the command line, and the name of its file in results/.</summary>
    string Name { get; }

    /// <summary>Runs it and returns the Markdown page.</summary>
    string Run(Folders folders);
}
