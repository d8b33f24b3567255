/* Made up. */
#include <stdbool.h>

extern int pressure;

bool alarm_is_on(void)
{
    return pressure > 300; /* mmHg */
}
