using Biosweep.Storage;
using Biosweep.Storage.Access;

namespace Biosweep.Hub.Access;

/// <summary>The one place that decides access. What it does not name is denied.</summary>
internal static class Permissions
{
    extension(Person person)
    {
        /// <summary>Whether they started the hub on their own laptop, and so may reach its files.</summary>
        public bool IsLocal => person.Name == Person.Local;

        public bool May(Operation operation) => person.Role switch
        {
            Role.Operator => operation != Operation.Files || person.IsLocal,
            Role.Contributor => operation
                is Operation.Identify or Operation.Datasets or Operation.Upload or Operation.Withdraw or Operation.Download,
            Role.Researcher => operation
                is Operation.Identify or Operation.Datasets or Operation.View or Operation.Run or Operation.Status
                or Operation.Cancel or Operation.Resume or Operation.Results or Operation.Report or Operation.Export,
            _ => false,
        };

        public bool MayUse(string? dataset) =>
            person.Role == Role.Operator || (person.Role == Role.Researcher && person.Datasets.Contains(dataset));

        /// <summary>Whether they may read and write a container directly. Nobody may the platform's own.</summary>
        public bool MayUploadTo(string container) => Keys.IsSite(container)
            && (person.Role == Role.Operator || (person.Role == Role.Contributor && container == Keys.Container(person.Site!)));

        /// <summary>A researcher needs a grant for each of its datasets. What else it uses is its owner's alone.</summary>
        public bool MaySee(ExperimentOrigin experiment) => person.Role == Role.Operator
            || (person.Role == Role.Researcher
                && experiment.Datasets.All(dataset => person.MayUse(dataset.Name))
                && (person.Owns(experiment) || experiment.UsesOnlyDatasets));

        public bool MayControl(ExperimentOrigin experiment) => person.Role == Role.Operator || person.Owns(experiment);

        public bool Owns(ExperimentOrigin experiment) => (experiment.Owner ?? Person.Local) == person.Name;
    }
}
