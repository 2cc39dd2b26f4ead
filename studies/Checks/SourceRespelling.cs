using Biosweep.Studies.Manifests;
using Biosweep.Studies.Text;

namespace Biosweep.Studies.Checks;

/// <summary>
/// <see cref="Respelling"/> has made each manifest's own spellings one. This does so between manifests, where a slip would
/// split a subject.
/// </summary>
internal static class SourceRespelling
{
    public static List<ListedRecording> Unify(List<ListedRecording> candidates, List<Notice> notices)
    {
        var first = new Dictionary<string, string>();
        return candidates.ConvertAll(candidate => candidate with
        {
            Entry = candidate.Entry with
            {
                Subject = One("subjects", candidate.Site, candidate.Entry.Subject),
                Label = candidate.Entry.Label is { } label ? One("labels", "", label) : null,
            },
        });

        string One(string kind, string scope, string text)
        {
            var key = $"{kind}\n{scope}\n{Spelling.Fold(text)}";
            first.TryAdd(key, text);
            if (first[key] != text && first.TryAdd($"{key}\n{text}", text))
            {
                notices.Add(new(Respelling.Kind, $"The {kind} '{text}' and '{first[key]}' differ only in case or spacing, "
                    + "and were taken as one. If they are two, give them different names."));
            }

            return first[key];
        }
    }
}
