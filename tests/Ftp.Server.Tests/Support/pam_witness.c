/* A PAM module that agrees to everything, and adds a line for each call to the file named by its argument. */
#include <stdio.h>
#include <unistd.h>

enum { SUCCESS = 0, IGNORE = 25, DELETE_CREDENTIALS = 4 };

static int note(const char *call, const char **arguments, int result)
{
    FILE *file = fopen(arguments[0], "a");
    if (file) {
        fprintf(file, "%s %d %d\n", call, (int)geteuid(), (int)getpid());
        fclose(file);
    }
    return result;
}

int pam_sm_authenticate(void *pam, int flags, int count, const char **arguments)
{
    return note("authenticate", arguments, IGNORE);
}

int pam_sm_acct_mgmt(void *pam, int flags, int count, const char **arguments)
{
    return note("account", arguments, SUCCESS);
}

int pam_sm_setcred(void *pam, int flags, int count, const char **arguments)
{
    return note(flags & DELETE_CREDENTIALS ? "delete-credentials" : "get-credentials", arguments, SUCCESS);
}

int pam_sm_open_session(void *pam, int flags, int count, const char **arguments)
{
    return note("open-session", arguments, SUCCESS);
}

int pam_sm_close_session(void *pam, int flags, int count, const char **arguments)
{
    return note("close-session", arguments, SUCCESS);
}
