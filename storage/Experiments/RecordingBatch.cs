using System.Text;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.Rows;

namespace Biosweep.Storage.Experiments;

/// <summary>
/// Successive recordings of a submission whose features one job caches and joins: a long one, or many short ones. A study whose
/// features are cached then costs a call and a few requests for each batch, and none for each recording.
/// </summary>
/// <param name="Key">Where its <see cref="BatchFile"/> lies. It covers the key of each recording's features.</param>
/// <param name="Requests">What is asked of each recording; each has a recipe.</param>
/// <param name="Indexes">Their places among <see cref="RowRecipe.Requests"/>.</param>
/// <param name="Features">The keys of their cached features.</param>
internal sealed record RecordingBatch(string Key, RowRequest[] Requests, int[] Indexes, string[] Features)
{
    public const int MostRecordings = 256;

    /// <summary>Of signal, so that a batch is a fraction of a second's work and a small study still spreads over silos.</summary>
    private const long MostBytes = 4 << 20;

    public static List<RecordingBatch> Of(Submission submission)
    {
        var requests = RowRecipe.Requests(submission);
        var keys = FeatureFile.KeysOf(requests);
        var (batches, open, bytes) = (new List<RecordingBatch>(), new List<int>(), 0L);
        for (var i = 0; i < requests.Count; i++)
        {
            if (keys[i] is not null)
            {
                if (open.Count == MostRecordings || bytes + requests[i].Recording.Bytes > MostBytes)
                {
                    Close();
                }

                open.Add(i);
                bytes += requests[i].Recording.Bytes;
            }

            // Variants of the signal differ in their tables.
            if ((i + 1) % submission.Recordings.Count == 0)
            {
                Close();
            }
        }

        return batches;

        void Close()
        {
            if (open.Count > 0)
            {
                string[] features = [.. open.Select(i => keys[i]!)];
                var key = Keys.Tables + Keys.Hash(Encoding.UTF8.GetBytes(string.Concat(features)));
                batches.Add(new(key, [.. open.Select(i => requests[i])], [.. open], features));
            }

            open.Clear();
            bytes = 0;
        }
    }
}
