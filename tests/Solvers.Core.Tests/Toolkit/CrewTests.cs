using Solvers.Core.Toolkit;

namespace Solvers.Core.Tests;

public sealed class CrewTests
{
    [Fact]
    public void OneFailure_StopsTheOthersAndIsRethrown()
    {
        var stopped = 0;
        Assert.Throws<InvalidDataException>(() => Crew.Run(3, (member, failure) =>
        {
            if (member == 2)
                throw new InvalidDataException();
            if (failure.WaitHandle.WaitOne(TimeSpan.FromMinutes(1)))
                Interlocked.Increment(ref stopped);
        }));
        Assert.Equal(2, stopped);
    }
}
