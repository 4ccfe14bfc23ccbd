using System.Globalization;
using Fusim.Experiments;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
var experiments = typeof(IExperiment).Assembly.GetTypes()
    .Where(type => type.IsClass && type.IsAssignableTo(typeof(IExperiment)))
    .Select(type => (IExperiment)Activator.CreateInstance(type)!)
    .ToDictionary(experiment => experiment.Name);

if (args.Length == 0 || !args.All(experiments.ContainsKey) || !File.Exists("Simulator.sln"))
{
    Console.Error.WriteLine($"From the repository's root, name one or more of: {string.Join(' ', experiments.Keys.Order())}");
    return 2;
}

var folders = new Folders(Directory.GetCurrentDirectory());
foreach (string name in args)
{
    string page = $"{experiments[name].Run(folders).TrimEnd()}\n\nMade by `dotnet run --project tests/Fusim.Experiments -- {name}`.\n";
    Directory.CreateDirectory(folders.Results);
    File.WriteAllText(Path.Combine(folders.Results, name + ".md"), page);
    Console.WriteLine(page);
}

return 0;
