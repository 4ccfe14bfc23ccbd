using System.Collections;

namespace Fusim.Fusion;

/// <summary>Lists that compare by their items, so that options equal their deep copy. A null is kept, for a check to name.</summary>
internal static class ValueList
{
    public static IReadOnlyList<T> Of<T>(IReadOnlyList<T> items) => items is null or Wrapper<T> ? items! : new Wrapper<T>(items);

    public static IReadOnlyList<T> Copy<T>(IReadOnlyList<T> items, Func<T, T> copy) =>
        items is null ? items! : [.. items.Select(item => item is null ? item : copy(item))];

    private sealed class Wrapper<T>(IReadOnlyList<T> items) : IReadOnlyList<T>
    {
        public int Count => items.Count;

        public T this[int index] => items[index];

        public IEnumerator<T> GetEnumerator() => items.GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

        public override bool Equals(object? obj) => obj is IReadOnlyList<T> other && items.SequenceEqual(other);

        public override int GetHashCode() => Count;
    }
}
