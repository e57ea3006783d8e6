#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "io/output.h"
#include "support/command.h"
#include "support/suite.h"

static const char table[] = "e11\n0.5\n";

static Outcome convert_to(const char *file)
{
    scratch_write("in.csv", table);
    return OVOID("convert", "in.csv", "-o", file);
}

START_TEST(refused_input_leaves_the_file_alone)
{
    scratch_write("out.csv", "old");
    scratch_write("in.csv", "e11\n0.5\nx\n");
    ASSERT_STATUS(OVOID("convert", "in.csv", "-o", "out.csv"), 2);
    ASSERT_STATUS(OVOID("card", CASES "steel.yaml", "--explicit", "-o", "out.csv"), 2);
    ck_assert_str_eq(scratch_read("out.csv", NULL), "old");
    ck_assert_int_eq(scratch_count(), 2);
}

START_TEST(a_failed_computation_keeps_its_results)
{
    scratch_write("out.csv", "old");
    Output output;
    Error error;
    ck_assert_int_eq(output_open(&output, "out.csv", &error), STATUS_OK);
    fputs("so far", output.stream);
    fflush(output.stream);
    ck_assert_int_eq(scratch_count(), 1); /* an interruption here would leave nothing behind */
    ck_assert_str_eq(scratch_read("out.csv", NULL), "old");
    ck_assert_int_eq(output_finish(&output, FAIL(&error, NULL, 0, "stuck"), &error), STATUS_FAILED);
    ck_assert_str_eq(error.message, "stuck");
    ck_assert_str_eq(scratch_read("out.csv", NULL), "so far");
}

START_TEST(a_failed_write_is_an_error)
{
    scratch_write("out.inp", "old");
    const char *steel = CASES "steel.yaml";
    const Outcome outcomes[] = {
        OVOID("card", steel, "-o", "/dev/full"),
        OVOID_WITH((Setting){.output = "/dev/full"}, "card", steel),
        OVOID_WITH((Setting){.closed_pipe = true}, "card", steel),
        OVOID_WITH((Setting){.file_size_limit = 500}, "card", steel, "-o", "out.inp"),
        OVOID_WITH((Setting){.file_size_limit = 500}, "card", steel, "-o", "new.inp")};
    for (int i = 0; i < COUNT(outcomes); i++) {
        ASSERT_STATUS(outcomes[i], 1);
        ASSERT_CONTAINS(outcomes[i].messages, "writing failed");
    }
    ck_assert_str_eq(scratch_read("out.inp", NULL), "old");
    ck_assert_int_eq(scratch_count(), 1);
}

START_TEST(no_file_stands_in_for_a_closed_stream)
{
    scratch_write("in.csv", "e11,x\n0.5,1\n");
    Setting shell = {.program = "sh"};
    const char *ovoid = BUILD_DIR "/ovoid";
    ASSERT_STATUS(OVOID_WITH(shell, "-c", "cat in.csv | \"$0\" convert - >&- 2>&-", ovoid), 1);
    ck_assert_str_eq(OVOID_WITH(shell, "-c", "cat in.csv | \"$0\" convert - 2>&-", ovoid).output,
                     table);
}

START_TEST(keeps_permissions_and_links)
{
    scratch_write("real.csv", "longer than the results");
    ck_assert(chmod("real.csv", 0640) == 0 && symlink("real.csv", "link.csv") == 0);
    ASSERT_STATUS(convert_to("link.csv"), 0);
    struct stat status;
    ck_assert(lstat("link.csv", &status) == 0 && S_ISLNK(status.st_mode));
    ck_assert(stat("real.csv", &status) == 0 && (status.st_mode & 0777) == 0640);
    ck_assert_str_eq(scratch_read("real.csv", NULL), table);

    scratch_write("real.csv", "longer than the results");
    ck_assert(link("real.csv", "twin.csv") == 0 && symlink("future.csv", "dangling.csv") == 0);
    ASSERT_STATUS(convert_to("twin.csv"), 0);
    ck_assert_str_eq(scratch_read("real.csv", NULL), table);
    umask(027);
    ASSERT_STATUS(convert_to("dangling.csv"), 0);
    ck_assert(stat("future.csv", &status) == 0 && (status.st_mode & 0777) == 0640);
}

START_TEST(writes_through_devices_and_fifos)
{
    ck_assert_str_eq(convert_to("/dev/stdout").output, table);
    ck_assert_str_eq(convert_to("/dev/fd/1").output, table);
    ck_assert_int_eq(mkfifo("fifo", 0600), 0);
    int reader = open("fifo", O_RDONLY | O_NONBLOCK);
    ASSERT_STATUS(convert_to("fifo"), 0);
    char received[32] = "";
    ck_assert_int_eq(read(reader, received, sizeof received - 1), strlen(table));
    ck_assert_str_eq(received, table);
    close(reader);
}

START_TEST(refuses_a_place_that_cannot_be_written)
{
    ASSERT_STATUS(convert_to("."), 2);
    ASSERT_STATUS(convert_to("absent/out.csv"), 2);
    ck_assert_int_eq(symlink("loop", "loop"), 0);
    ASSERT_STATUS(convert_to("loop"), 2);
    scratch_write("locked.csv", "old");
    ck_assert_int_eq(chmod("locked.csv", 0444), 0);
    ASSERT_STATUS(convert_to("locked.csv"), geteuid() == 0 ? 0 : 2);
}

START_TEST(no_input_is_replaced)
{
    static const char steel[] = "*Material, name=a\n*Elastic\n1000, 0.3\n*Plastic\n1\n";
    scratch_write("job.inp", "*Include, input=steel.inp\n");
    scratch_write("steel.inp", steel);
    ck_assert_int_eq(link("steel.inp", "twin.inp"), 0);
    Outcome outcome = OVOID("card", "job.inp", "-o", "twin.inp");
    ASSERT_STATUS(outcome, 2);
    ASSERT_CONTAINS(outcome.messages, "also an input");
    ASSERT_STATUS(OVOID_WITH((Setting){.input = "steel.inp"}, "card", "-", "-o", "steel.inp"), 2);
    ck_assert_str_eq(scratch_read("steel.inp", NULL), steel);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, refused_input_leaves_the_file_alone);
    tcase_add_test(tests, a_failed_computation_keeps_its_results);
    tcase_add_test(tests, a_failed_write_is_an_error);
    tcase_add_test(tests, no_file_stands_in_for_a_closed_stream);
    tcase_add_test(tests, keeps_permissions_and_links);
    tcase_add_test(tests, writes_through_devices_and_fifos);
    tcase_add_test(tests, refuses_a_place_that_cannot_be_written);
    tcase_add_test(tests, no_input_is_replaced);
}
