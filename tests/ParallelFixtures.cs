// Part of every test project. A fixture that needs the process or the processor to itself is marked [NonParallelizable].
[assembly: Parallelizable(ParallelScope.Fixtures)]
