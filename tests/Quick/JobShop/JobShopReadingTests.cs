using ExperimentGrid.Formats;
using ExperimentGrid.Solvers;
using ExperimentGrid.Solvers.Problems.JobShop;
using ExperimentGrid.Tests.Formats;

namespace ExperimentGrid.Tests.JobShop;

public class JobShopReadingTests : ReadingTest
{
    private const string TaillardHeader =
        "Nb of jobs, Nb of Machines, Time seed, Machine seed, Upper bound, Lower bound\r\n 3 2 8406128 3981 9 9\r\n";

    private const string Taillard =
        TaillardHeader + "Times\r\n 3 2\r\n 4 1\r\n 2 3\r\nMachines\r\n 1 2\r\n 2 1\r\n 1 2\r\n";

    [Theory]
    [InlineData("a.txt", "3 2\n1 3 2 2\n2 4 1 1\n1 2 2 3")]
    [InlineData("a", "#+++++\n# instance a (3 x 2)\n#+++++\n3\t2\n0 3  1 2 # first\n\n1 4 0 1\n0 2 1 3\n")]
    [InlineData("a.txt", "3 2\n0 3 1 2 -1 -1\n1 4 0 1 -1 -1\n0 2 1 3 -1 -1\nOptimum: 9")]
    [InlineData("a.csv", "3,2\n0,3,1,2\n1,4,0,1\n0,2,1,3")]
    [InlineData("a.txt", Taillard)]
    [InlineData("a.txt", "3 2\n3 2\n4 1\n2 3\n1 2\n2 1\n1 2")]
    [InlineData("a.txt", "3 2\nMachines\n0 1\n1 0\n0 1\nTimes\n3 2\n4 1\n2 3")]
    [InlineData("a.txt", "3 2\n2 1 1 3 1 2 2\n2 1 2 4 1 1 1\n2 1 1 2 1 2 3")]
    [InlineData("a.csv", "job,machine,duration\n1,0,3\n1,1,2\n2,1,4\n2,0,1\n3,0,2\n3,1,3")]
    [InlineData("a.csv", "Job;Step;Machine;Time\n1;20;M2;2\n2;10;M2;4\n1;10;M1;3\n2;20;M1;1\n3;9;M1;2\n3;10;M2;3")]
    [InlineData("a.csv", "job,task,machine,p\n1,O2,saw,2\n1,O1,saw,3\n2,O1,x,4\n2,O2,saw,1\n3,a,saw,2\n3,b,x,3", 1)]
    public void Every_layout_gives_the_same_classic_shop(string name, string text, int secondMachine = 2)
    {
        var reading = Read(Shops.Problem, name, text, "");
        var expected = Shops.Parse(Shops.Classic.Replace("0 3 1 2", $"0 3 {secondMachine - 1} 2"), "format=standard");
        Assert.Equal(expected.ToJson(), Assert.Single(reading.Instances).Instance.ToJson());
        Assert.Empty(reading.Warnings);
    }

    [Theory]
    [InlineData("a.fjs", "3\t2\t7\r\n2 2 1 3 2 5 1 2 2\r\n2 1 1 2 2 1 4 2 3\r\n1 2 1 4 2 2\r\n\r\n")]
    [InlineData("a.txt", "3 2\n2 2 0 3 1 5 1 1 2\n2 1 0 2 2 0 4 1 3\n1 2 1 2 0 4")]
    [InlineData("a.fjs", "3 2 1,6\n2\n2 1 3 2 5\n1 2 2\n2 1 1 2\n2 1 4 2 3\n1 2 1 4 2 2")]
    [InlineData("a.csv", "job,operation,machine,processing\n1,1,1,3\n1,1,2,5\n1,2,2,2\n2,1,1,2\n2,2,1,4\n2,2,2,3\n"
        + "3,1,2,2\n3,1,1,4")]
    public void Every_layout_gives_the_same_flexible_shop(string name, string text)
    {
        var shop = (JobShopInstance)Assert.Single(Read(Shops.Problem, name, text, "").Instances).Instance;
        Assert.Equal([0, 2, 4, 5], shop.FirstOperation);
        Assert.Equal([0, 2, 3, 4, 6, 8], shop.FirstOption);
        Assert.Equal([0, 1, 1, 0, 0, 1, 0, 1], shop.MachineOf);
        Assert.Equal([3, 5, 2, 2, 4, 3, 4, 2], shop.TimeOf);
    }

    [Theory]
    [InlineData(Taillard + Taillard, "set_1 set_2")]
    [InlineData(Shops.Classic + "\n" + Shops.Classic, "set_1 set_2")]
    [InlineData(
        "This file has 2 instances, from\nJournal 34,\n391-401.\n1988.\n +++++\n\n instance xy1\n +++++\n"
            + " Some 3x2 instance (Table 1, instance 5)\n" + Shops.Classic + " +++++\n instance xy2\n +++++\n"
            + " Another 3x2 instance; also called (mt3)\n" + Shops.Classic + " +++++ EOF +++++\n",
        "xy1 xy2"
    )]
    public void A_file_may_hold_several_instances(string text, string names)
    {
        var instances = Read(Shops.Problem, "set.txt", text, "").Instances;
        Assert.Equal(names.Split(' '), instances.Select(each => each.Name));
        Assert.All(instances, each => Assert.Equal(Shops.Parse(Shops.Classic).Hash, each.Instance.Hash));
    }

    [Theory]
    [InlineData("a.txt", "3 2\n0 3 1 2\n1 4 0 1", "a.txt:3: the file ends before the row of job 3")]
    [InlineData("a.txt", "3 2\n0 3 1 2\n1 4 0 1\n0 2", "a.txt:4: job 3 has 1 operation on 2 machines")]
    [InlineData("a.txt", Shops.Classic + "0 1 1 1", "a.txt:5: this row is left over after the 3 jobs")]
    [InlineData("a.txt", "3 2\n0 3 1 2\n1 4 0\n0 2 1 3", "a.txt:3: expected pairs")]
    [InlineData("a.txt", "3 2\n0 3 1 2\n1 4 5 1\n0 2 1 3", "a.txt:3, machine: line 1 gives 2, so there is no 5")]
    [InlineData("a.txt", "3 2\n0 3 1 2\n2 4 0 1\n0 2 1 3", "a.txt:3: machine 2 is used here, and machine 0 in line 2")]
    [InlineData("a.txt", "3 2\n0 3 1 2\n1 -4 0 1\n0 2 1 3", "a.txt:3, processing time: -4 is negative")]
    [InlineData("a.txt", "3 2\n0 3 1 2\n1 4x 0 1\n0 2 1 3", "a.txt:3, processing time")]
    [InlineData("a.txt", "2 2\n1 1 1 5\n1 1 2 3", "fit both the standard and the fjs layout")]
    [InlineData("a.txt", "3 2\n54 83 15\n79 3 11", "a.txt:2")]
    [InlineData("a.txt", "2000000000 5\n0 1", "number of jobs: expected a whole number from 1 to 1000000")]
    [InlineData("a.txt", "2 1\n0 900000000000000\n0 0.001", "the sums would overflow")]
    [InlineData("a.txt", "nothing here", "found no line with the numbers of jobs and machines")]
    [InlineData("a.txt", TaillardHeader + "Times\n3 2\n4 1\nMachines\n1 2\n2 1", "expected the times of job 3")]
    [InlineData("a.fjs", "2 2\n2 1 1 3 2 1 4\n1 1 2 2", "a.fjs:2: the row of job 1 ends in the middle")]
    [InlineData("a.fjs", "2 2\n1 1 1 3 1 1 4\n1 1 2 2", "a.fjs:2: this row has more numbers")]
    [InlineData("a.fjs", "1 2\n1 0", "number of options in job 1: expected a whole number from 1 to 2")]
    [InlineData("a.fjs", "1 2\n1 2 1 3 1 4", "operation 1 of job 1 has two different times on one machine")]
    [InlineData("a.fjs", Shops.Classic, "This was read as the fjs layout")]
    [InlineData("a.csv", "job,operation,machine,p\n1,1,1,3\n1,1,1,4", "a.csv:3, column machine: an earlier row")]
    [InlineData("a.csv", "job,machine,p,due\n1,1,3,9\n1,2,4,8", "a.csv:3, column due: a job has one 'due'")]
    [InlineData("a.csv", "job,machine,p\n1,M1|M2,3\n1,M2,4", "Give each option its own row")]
    [InlineData("a.csv", "job,machine,p\n1,1,3\n1,l,4", "other rows give a machine's number")]
    [InlineData("a.csv", "job,op,machine,p\n1,cut,1,3\n1,dry,2,4\n1,cut,3,4", "'cut' comes again")]
    [InlineData("a.csv", "job,m1,m2\n1,3,4", "there is no 'machine' column")]
    [InlineData("a.json", """{"jobs": [{"operations": []}]}""", "job 1 has no operations")]
    [InlineData("a.json", """{"jobs": [{"operations": [{"options": []}]}]}""", "operation 1 of job 1 has no machine")]
    [InlineData("a.json", """{"jobs": [{"operations": [{"machine": 0, "processing": 1}]}]}""", "from 1 to")]
    [InlineData("a.json", """{"jobs": [{"operations": [{"machine": 1, "after": 2}]}]}""", "unknown key 'after'")]
    [InlineData("a.json", """{"jobs": [{"operations": [{"machine": 1, "options": []}]}]}""", "give either")]
    public void A_damaged_file_is_refused_with_the_place_and_the_cause(string name, string text, string refusal) =>
        Assert.Contains(refusal, Refusal(Shops.Problem, name, text, ""));

    [Theory]
    [InlineData("2 3\n0 3 1 2\n1 4 0 1 2 2 1 7", "job 1 has 2 operations on 3 machines")]
    [InlineData("3 3\n0 3 1 2 2 4\n1 4 1 1 2 2\n2 9 1 9 0 9", "job 2 returns to a machine")]
    [InlineData("3 3\n0 3 1 2 2 4\n0 4 1 1 2 2\n0 9 1 9 2 9", "as in a flow shop")]
    public void An_unusual_standard_file_is_read_with_a_warning_until_its_format_is_given(string text, string warning)
    {
        Assert.Contains(warning, Assert.Single(Read(Shops.Problem, "a.txt", text, "").Warnings));
        Assert.Empty(Read(Shops.Problem, "a.txt", text, "format=standard").Warnings);
    }

    [Fact]
    public void A_table_may_give_a_jobs_terms_in_any_of_its_rows_and_number_its_rows()
    {
        const string Text = "id,job,machine,p,due,weight,release\n1,a,1,3,9,,\n2,a,2,1,,2,\n3,b,1,1,,,4";
        var reading = Read(Shops.Problem, "a.csv", Text, "");
        var shop = (JobShopInstance)reading.Instances[0].Instance;
        Assert.Equal(2, reading.Warnings.Count(warning => warning.Contains("job b has no")));
        Assert.Equal(["a", "b"], shop.JobIds);
        Assert.Equal([9, null], [shop.DueDate(0), shop.DueDate(1)]);
        Assert.Equal([2, 1], shop.Weights);
        Assert.Equal([0, 4], shop.Releases);
    }

    [Fact]
    public void The_native_form_is_read_back_as_the_same_instance() =>
        Assert.All(Enumerable.Range(0, 8), seed =>
        {
            var shop = Shops.Any(seed, jobs: 4, longestRoute: 3, seed < 4 ? "makespan" : "weighted-tardiness");
            var copy = (JobShopInstance)Catalogue.FromJson(shop.ToJson());
            Assert.Equal(shop.Hash, copy.Hash);
            Assert.Equal(Draw.Objective(shop, "odd"), Draw.Objective(copy, "odd"));
        });

    [Theory]
    [InlineData("1 2\n0 60 1 40", "1.15", "115")]
    [InlineData("1 2\n0 4 1 5", "1.3", "11")]
    [InlineData("1 2\n0 0.4 1 0.5", "1.3", "1.1")]
    [InlineData("1 2 2\n1 2 1 7 2 10", "2", "14")]
    [InlineData("""{"jobs": [{"release": 5, "operations": [{"machine": 1, "processing": 3}]}]}""", "1.5", "9")]
    public void A_due_date_is_a_factor_of_the_jobs_total_time_rounded_down(string text, string factor, string due)
    {
        var shop = Shops.Parse(text, $"due-factor={factor}");
        Assert.Equal(due, Numbers.Format(shop.TimeScale.ToDecimal(shop.DueDates[0])));
    }

    [Fact]
    public void Singer_and_Pinedos_weights_go_to_the_jobs_that_are_kept()
    {
        var text = "15 1\n" + string.Concat(Enumerable.Repeat("0 5\n", 15));
        var named = Read(Shops.Problem, "la.txt", text, "first-jobs=10; weights=singer-pinedo").Instances[0];
        Assert.Equal("la_first10", named.Name);
        Assert.Equal([4, 4, 2, 2, 2, 2, 2, 2, 1, 1], ((JobShopInstance)named.Instance).Weights);
    }

    [Fact]
    public void Weights_are_one_for_each_job()
    {
        Assert.Equal([3, 0, 7], Shops.Parse(Shops.Classic, "weights=3,0,7").Weights);
        Assert.Contains("gives 2 for 3 jobs", Refusal(Shops.Problem, "a.txt", Shops.Classic, "weights=3,1"));
    }

    [Fact]
    public void A_generated_job_visits_each_machine_once_and_options_are_added_to_that_shop()
    {
        var classic = Shops.Generate("jobs=6 machines=5");
        var flexible = Shops.Generate("jobs=6 machines=5 options=2..3");
        Assert.All(classic.MachineOf.Chunk(5), route => Assert.Equal([0, 1, 2, 3, 4], route.Order()));
        Assert.All(Enumerable.Range(0, classic.Operations), operation =>
        {
            Assert.InRange(flexible.OptionCount(operation), 2, 3);
            var option = flexible.OptionOn(operation, classic.MachineOf[operation]);
            Assert.Equal(classic.TimeOf[operation], flexible.TimeOf[option]);
        });
    }

    // The first operation of each, and the time of all, as in the published files.
    [Theory]
    [InlineData(1, "ta01", 6, 94, 11671)]
    [InlineData(80, "ta80", 9, 54, 96697)]
    public void Taillards_shops_come_from_his_seeds(int number, string name, int machine, long time, long total)
    {
        var named = new TaillardShops().Generate(Draw.Settings(""), number, _ => { });
        var shop = (JobShopInstance)named.Instance;
        Assert.Equal((name, machine, time, total), (named.Name, shop.MachineOf[0], shop.TimeOf[0], shop.TimeOf.Sum()));
    }

    [Theory]
    [InlineData(0, "ta03")]
    [InlineData(1, "mine")]
    public void A_file_takes_the_name_of_one_of_Taillards_shops_only_if_it_has_all_its_times(int change, string name)
    {
        var shop = (JobShopInstance)Draw.Generate(Shops.Problem, "taillard", "", number: 3);
        var pairs = shop.MachineOf.Select((machine, at) => $"{machine} {shop.TimeOf[at] + (at == 224 ? change : 0)}");
        var text = "15 15\n" + string.Join('\n', pairs.Chunk(15).Select(row => string.Join(' ', row)));
        Assert.Equal(name, Read(Shops.Problem, "mine.txt", text, "").Instances[0].Name);
    }

    [Theory]
    [InlineData("jobs=1000000 machines=10000", "may have 1000000 operations")]
    [InlineData("machines=3 options=1..4", "cannot have 4 options on 3 machines")]
    public void The_generator_refuses_what_it_cannot_draw(string options, string refusal) =>
        Assert.Contains(refusal, Assert.Throws<InputException>(() => Shops.Generate(options)).Message);
}
