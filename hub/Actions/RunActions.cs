using System.Text;
using Biosweep.Application.Backends;
using Biosweep.Application.Experiments;
using Biosweep.Application.Submitting;
using Biosweep.Hub.Access;
using Biosweep.Storage;
using Biosweep.Studies;
using Microsoft.AspNetCore.Http;

namespace Biosweep.Hub.Actions;

/// <summary>Checks and submits the caller's studies.</summary>
internal sealed class RunActions(
    Caller caller, Backend shared, DatasetActions datasets, ExperimentOrigins origins, ExperimentRunner runner, Turns turns,
    HubLimits limits)
{
    public async Task<Preview> PreviewAsync(StudyRequest study, CancellationToken cancellation)
    {
        await caller.RequireAsync(Operation.Run);
        return await datasets.NamingAsync(
            Operation.Run, study.Datasets(), () => Preview.OfAsync(caller.Backend, study.ToRun(), caller, cancellation));
    }

    /// <summary>Gives the experiment's id. The same study and <paramref name="key"/> from one person give the same one.</summary>
    public Task<string> SubmitAsync(StudyRequest study, string? key, CancellationToken cancellation) => InTurnAsync(
        async () =>
        {
            await caller.RequireAsync(Operation.Run);
            var source = $"{caller.Person.Name}\n{key ?? Guid.NewGuid().ToString()}\n{study.Seed}\n{study.Study}";
            var id = Keys.Hash(Encoding.UTF8.GetBytes(source))[..10];

            // An id is short, so someone could seek a key that gives another person's, and must not write over that.
            var isStored = await shared.Store.ReadIntoAsync(Keys.Submission(id), room: default, cancellation) is not null;
            if (isStored && !caller.Person.Owns(await origins.OfAsync(id)))
            {
                throw new InputException("", "Send the study again with another Idempotency-Key.");
            }

            if (!isStored || await shared.Store.ReadIntoAsync(Keys.State(id), room: default, cancellation) is null)
            {
                await RequireRoomAsync(Operation.Run, cancellation);
                await StartAsync(id, isStored ? null : study, cancellation);
            }

            return id;
        },
        cancellation);

    /// <summary>Runs work that may start an experiment, once the caller's other such requests have ended.</summary>
    public Task<T> InTurnAsync<T>(Func<Task<T>> work, CancellationToken cancellation) =>
        turns.RunAsync(caller.Person.Name, work, cancellation);

    /// <exception cref="RefusalException">The caller has as many experiments running as one person may.</exception>
    public async Task RequireRoomAsync(Operation operation, CancellationToken cancellation)
    {
        var running = new List<string>();
        foreach (var id in await caller.Backend.Experiments.ListUnfinishedAsync(cancellation))
        {
            if (caller.Person.Owns(await origins.OfAsync(id))
                && (await ExperimentIds.ReadAsync(caller.Backend, id, cancellation)).IsRunning)
            {
                running.Add(id);
            }
        }

        if (running.Count >= limits.RunningPerPerson)
        {
            throw await caller.RefuseAsync(
                caller.Entry(operation), "too many running", StatusCodes.Status429TooManyRequests, new Problem(
                    "", $"This hub lets one person run {Wording.Count(limits.RunningPerPerson, "experiment")} at once. "
                        + $"Wait for one to end, or cancel it: {Wording.Few(running)}."));
        }
    }

    private async Task StartAsync(string id, StudyRequest? study, CancellationToken cancellation)
    {
        var backend = caller.Backend;
        await backend.RequireSiloAsync(cancellation);

        // A hub that was killed may have stored the submission already, and what was recorded of that one is what has to run.
        if (study is null)
        {
            await new ExperimentClient(backend, caller, id).StartAsync(CancellationToken.None);
        }
        else
        {
            var prepared = await datasets.NamingAsync(
                Operation.Run, study.Datasets(), () => Submitter.PrepareAsync(backend, study.ToRun(), caller, cancellation));
            var submission = prepared.Submission with { Id = id, Owner = caller.Person.Name };
            await caller.RecordAsync(
                caller.Entry(Operation.Run) with { Experiment = id, Datasets = ExperimentOrigin.Of(submission).Datasets });
            await Submitter.StartAsync(backend, prepared with { Submission = submission }, caller, CancellationToken.None);
        }

        await runner.FollowAsync(id);
    }
}
