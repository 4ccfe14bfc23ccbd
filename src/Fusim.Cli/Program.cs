using Fusim.Cli;

return App.Run(args, Console.Out, Console.Error, interactive: !Console.IsErrorRedirected);
