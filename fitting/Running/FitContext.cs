using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace Fitting.Running;

/// <summary>One of several machines that share a fit's starts or replicates.</summary>
/// <param name="Index">From 1 to <paramref name="Count"/>.</param>
public readonly record struct Shard(int Index, int Count)
{
    /// <summary>Whether the task with this number, from 0, falls to this shard.</summary>
    public bool Owns(int task) => task % Count == Index - 1;
}

/// <summary>What a running fit is doing.</summary>
/// <param name="Total">0 if it is not known.</param>
public sealed record FitProgress(string Stage, int Done, int Total, long Evaluations);

/// <summary>How a fit is run. Only the seed has any effect on its numbers.</summary>
public sealed class FitContext
{
    private volatile string stage = "fitting";
    private int done;
    private int total;
    private long evaluations;
    private FitContext? parent;

    /// <summary>The seed of every random stream.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>The most threads to use.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>
    /// Stops the fit in good order: its result has the best point so far, and says that it was interrupted.
    /// </summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>
    /// The outcomes of finished tasks, by name. A fit takes from here whatever it finds and adds the rest,
    /// so a saved copy is a checkpoint, and the copies of several shards together are the whole. It is valid for one
    /// problem and seed only.
    /// </summary>
    public ConcurrentDictionary<string, double[]> Finished { get; init; } = new();

    /// <summary>A snapshot, safe to take from any thread.</summary>
    public FitProgress Progress =>
        new(stage, Volatile.Read(ref done), Volatile.Read(ref total), Interlocked.Read(ref evaluations));

    /// <summary>The stage of which only a share is to be done before the fit is abandoned.</summary>
    internal (string Stage, Shard Shard)? Share { get; set; }

    /// <summary>Starts a stage of the work, for <see cref="Progress"/>.</summary>
    public void Begin(string name, int steps)
    {
        stage = name;
        done = 0;
        total = steps;
    }

    /// <summary>Counts steps of the current stage.</summary>
    public void Advance(int steps = 1) => Interlocked.Add(ref done, steps);

    /// <summary>
    /// Runs independent tasks on all threads, or takes their outcomes from <see cref="Finished"/>. A task that was not
    /// reached is null; one that an interruption cut short is returned as far as it got, and is not kept.
    /// </summary>
    /// <param name="makeWorker">Makes one thread's function from a task's number to its outcome.</param>
    public double[]?[] Map(string name, int count, Func<Func<int, double[]>> makeWorker)
    {
        Begin(name, count);
        var outcomes = new double[]?[count];
        Shard? shard = Share?.Stage == name ? Share.Value.Shard : null;
        ForEach(count, () =>
        {
            Func<int, double[]>? work = null;
            return task =>
            {
                string key = Invariant($"{name} {task}");
                if (!Finished.TryGetValue(key, out outcomes[task]) && shard?.Owns(task) != false)
                {
                    work ??= makeWorker();
                    double[] outcome = work(task);
                    outcomes[task] = outcome;
                    if (!Cancellation.IsCancellationRequested)
                    {
                        Finished.TryAdd(key, outcome);
                    }
                }

                Advance();
            };
        });
        return shard is null ? outcomes : throw new ShareDoneException();
    }

    /// <summary>Runs numbered tasks on all threads until they are done or the fit is interrupted.</summary>
    public void ForEach(int count, Func<Action<int>> makeWorker)
    {
        int next = -1;
        void Work()
        {
            Action<int> work = makeWorker();
            while (!Cancellation.IsCancellationRequested)
            {
                int task = Interlocked.Increment(ref next);
                if (task >= count)
                {
                    return;
                }

                work(task);
            }
        }

        try
        {
            Parallel.For(0, Math.Clamp(Threads, 1, Math.Max(count, 1)), _ => Work());
        }
        catch (AggregateException errors)
        {
            ExceptionDispatchInfo.Throw(errors.InnerExceptions[0]);
        }
    }

    /// <summary>For a whole fit inside one task, such as a fold: on one thread, and with tasks of its own.</summary>
    internal FitContext Nested() =>
        new()
        {
            Seed = Seed,
            Threads = 1,
            Cancellation = Cancellation,
            parent = this,
        };

    internal void CountEvaluation()
    {
        Interlocked.Increment(ref evaluations);
        parent?.CountEvaluation();
    }
}

/// <summary>Ends a fit once a shard has done its share.</summary>
internal sealed class ShareDoneException : Exception;
