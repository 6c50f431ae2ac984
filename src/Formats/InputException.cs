namespace ExperimentGrid.Formats;

/// <summary>Something the user wrote is wrong. The message is complete and is shown without a stack trace.</summary>
internal sealed class InputException(string message) : Exception(message)
{
    public InputException(Place place, string cause)
        : this($"{place}: {cause}") { }

    /// <summary>Runs code that knows the cause of an error but not where it was written.</summary>
    public static T At<T>(Place place, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InputException error)
        {
            throw new InputException(place, error.Message);
        }
    }

    public static void At(Place place, Action check)
    {
        try
        {
            check();
        }
        catch (InputException error)
        {
            throw new InputException(place, error.Message);
        }
    }
}
