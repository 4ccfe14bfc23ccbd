// Lane structs are kilobytes in size, and zeroing them on every call costs as much as the maths.
[module: System.Runtime.CompilerServices.SkipLocalsInit]
