global using Fusim.Fusion.Numerics;
global using static Fusim.Fusion.Numerics.LaneMath;
global using Lanes = System.Numerics.Vector<double>;

// Lane structs are kilobytes in size, and zeroing them on every call costs as much as the maths.
[module: System.Runtime.CompilerServices.SkipLocalsInit]
