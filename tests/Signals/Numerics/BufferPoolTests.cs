using Biosweep.Signals.Numerics;

namespace Biosweep.Tests.Signals.Numerics;

public sealed class BufferPoolTests
{
    [Fact]
    public void An_array_is_long_enough_and_has_one_user_at_a_time() => Parallel.For(0, 400, user =>
    {
        var length = 1 + (user * 7919 % 150_000);
        int[] first = BufferPool.Rent<int>(length), second = BufferPool.Rent<int>(length);
        first.AsSpan(0, length).Fill(user);
        second.AsSpan(0, length).Fill(~user);
        if (user % 97 == 0)
        {
            BufferPool.Clear();
        }

        Assert.False(first.AsSpan(0, length).ContainsAnyExcept(user));
        Assert.False(second.AsSpan(0, length).ContainsAnyExcept(~user));
        BufferPool.Return(first);
        BufferPool.Return(second);
    });
}
