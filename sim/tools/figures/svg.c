// A lane is drawn from its runs, the stretches of time in which it has one value.
#include "sim/tools/figures/svg.h"

#include <math.h>
#include <stdbool.h>
#include <string.h>

enum {
    LABEL_WIDTH = 150,
    PLOT_WIDTH = 700,
    RIGHT_MARGIN = 50,
    AXIS_HEIGHT = 26,
    LANE_GAP = 10,
    DIGITAL_HEIGHT = 18,
    VOLTS_HEIGHT = 64,
    BASELINE = 13,
    LETTER_WIDTH = 7,
    CELL_DOTS = 5,
};

static const double THINNEST_RUN = 2; // pixels; a stretch of thinner ones is drawn as one block

struct plot {
    FILE *file;
    struct span span;
    int top, height;
};

struct run {
    const struct change *value;
    double left, right;
};

static int lane_height(const struct lane *lane) {
    return lane->style == LANE_VOLTS ? VOLTS_HEIGHT : DIGITAL_HEIGHT;
}

static double x_of(struct span span, uint64_t time_ns) {
    double share = ((double)time_ns - (double)span.from_ns) / (double)(span.to_ns - span.from_ns);
    return LABEL_WIDTH + PLOT_WIDTH * fmin(fmax(share, 0), 1);
}

// Start with a zeroed run.
static bool next_run(struct run *run, const struct track *track, struct span span) {
    const struct change *end = track->changes + track->count;
    run->value = run->value ? run->value + 1 : track_at(track, span.from_ns);
    if (run->value == end || run->value->time_ns >= span.to_ns)
        return false;
    run->left = x_of(span, run->value->time_ns);
    run->right = x_of(span, run->value + 1 < end ? run->value[1].time_ns : span.to_ns);
    return true;
}

static void draw_text(FILE *file, double x, double y, const char *anchor, const char *text) {
    fprintf(file, "<text x='%.1f' y='%.1f' text-anchor='%s'>", x, y, anchor);
    for (; *text; text++) {
        if (*text == '<' || *text == '&')
            fprintf(file, "&#%d;", *text);
        else
            fputc(*text, file);
    }
    fputs("</text>\n", file);
}

// Returns whether the run is too thin to draw. `start` is where such runs began, or 0.
static bool gather_thin(double *start, const struct run *run) {
    bool thin = run->right - run->left < THINNEST_RUN;
    if (thin && *start == 0)
        *start = run->left;
    return thin;
}

static void flush_thin(const struct plot *plot, double *start, double end) {
    if (*start > 0)
        fprintf(plot->file, "<rect class='busy' x='%.1f' y='%d' width='%.1f' height='%d'/>\n",
                *start, plot->top, fmax(end - *start, 1), plot->height);
    *start = 0;
}

static void describe(char *text, size_t size, const struct change *value, enum lane_style style) {
    unsigned number = (unsigned)value->number;
    if (style == LANE_TEXT) {
        snprintf(text, size, "%s", value->text);
    } else if (style == LANE_HEX) {
        snprintf(text, size, "%02Xh", number);
    } else {
        for (unsigned dot = 0; dot < CELL_DOTS; dot++)
            text[dot] = number >> (CELL_DOTS - 1 - dot) & 1 ? '#' : '.';
        text[CELL_DOTS] = '\0';
    }
}

static void draw_value(const struct plot *plot, const struct run *run, enum lane_style style) {
    fprintf(plot->file, "<rect class='value' x='%.1f' y='%d' width='%.1f' height='%d'/>\n",
            run->left, plot->top, run->right - run->left, plot->height);
    char text[128];
    describe(text, sizeof text, run->value, style);
    size_t room = (size_t)((run->right - run->left) / LETTER_WIDTH);
    if (style == LANE_TEXT && room < strlen(text) && room > strlen("ab.."))
        memcpy(text + room - strlen(".."), "..", sizeof "..");
    if (strlen(text) <= room)
        draw_text(plot->file, (run->left + run->right) / 2, plot->top + BASELINE, "middle", text);
}

static void draw_level(const struct plot *plot, const struct run *run) {
    bool high = run->value->number > 0;
    int bottom = plot->top + plot->height;
    if (high)
        fprintf(plot->file, "<path class='high' d='M%.1f %dV%dH%.1fV%d'/>\n", run->left, bottom,
                plot->top, run->right, bottom);
    else
        fprintf(plot->file, "<path d='M%.1f %dH%.1f'/>\n", run->left, bottom, run->right);
}

static void draw_digital(const struct plot *plot, const struct track *track,
                         enum lane_style style) {
    double thin_start = 0;
    for (struct run run = {0}; next_run(&run, track, plot->span);) {
        if (gather_thin(&thin_start, &run))
            continue;
        flush_thin(plot, &thin_start, run.left);
        if (style == LANE_BIT)
            draw_level(plot, &run);
        else
            draw_value(plot, &run, style);
    }
    flush_thin(plot, &thin_start, LABEL_WIDTH + PLOT_WIDTH);
}

static void draw_volts(const struct plot *plot, const struct track *track) {
    double low = 0;
    double high = 0;
    for (struct run run = {0}; next_run(&run, track, plot->span);) {
        low = fmin(low, run.value->number);
        high = fmax(high, run.value->number);
    }
    double pixels_per_volt = high > low ? plot->height / (high - low) : 0;
    fprintf(plot->file, "<path class='grid' d='M%d %.1fh%d'/>\n<path class='volts' d='",
            LABEL_WIDTH, plot->top + high * pixels_per_volt, PLOT_WIDTH);
    char command = 'M';
    for (struct run run = {0}; next_run(&run, track, plot->span); command = 'L')
        fprintf(plot->file, "%c%.1f %.1fH%.1f", command, run.left,
                plot->top + (high - run.value->number) * pixels_per_volt, run.right);
    fputs("'/>\n", plot->file);

    char text[32];
    snprintf(text, sizeof text, "%.1f V", high);
    draw_text(plot->file, LABEL_WIDTH + PLOT_WIDTH + 4, plot->top + 8, "start", text);
    snprintf(text, sizeof text, "%.1f V", low);
    draw_text(plot->file, LABEL_WIDTH + PLOT_WIDTH + 4, plot->top + plot->height, "start", text);
}

static void draw_axis(FILE *file, struct span span, int height) {
    bool in_ms = span.tick_ns >= 1000000;
    uint64_t first = span.from_ns + (span.zero_ns - span.from_ns) % span.tick_ns;
    for (uint64_t tick = first; tick <= span.to_ns; tick += span.tick_ns) {
        char text[32];
        snprintf(text, sizeof text, "%g %s",
                 ((double)tick - (double)span.zero_ns) / (in_ms ? 1e6 : 1e3), in_ms ? "ms" : "us");
        draw_text(file, x_of(span, tick), BASELINE + 2, "middle", text);
        fprintf(file, "<path class='grid' d='M%.1f %dV%d'/>\n", x_of(span, tick), AXIS_HEIGHT - 6,
                height);
    }
}

void draw_diagram(FILE *file, const struct recording *recording, const struct lane *lanes,
                  struct span span) {
    int height = AXIS_HEIGHT;
    for (const struct lane *lane = lanes; lane->signal; lane++)
        height += lane_height(lane) + LANE_GAP;
    fprintf(file,
            "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d'>\n<style>\n"
            "text { font: 11px monospace; fill: #222 }\n"
            "path { fill: none; stroke: #135 }\n"
            ".grid { stroke: #ddd } .volts { stroke: #b30; stroke-width: 1.5 }\n"
            ".high { fill: #cde } .value { fill: #f4f7fa; stroke: #135 } .busy { fill: #579 }\n"
            "</style>\n<rect width='100%%' height='100%%' fill='#fff'/>\n",
            LABEL_WIDTH + PLOT_WIDTH + RIGHT_MARGIN, height);
    draw_axis(file, span, height);

    struct plot plot = {file, span, .top = AXIS_HEIGHT};
    for (const struct lane *lane = lanes; lane->signal; lane++) {
        const struct track *track = recording_find(recording, lane->signal);
        plot.height = lane_height(lane);
        draw_text(file, LABEL_WIDTH - 8, plot.top + plot.height / 2.0 + 4, "end", lane->label);
        if (lane->style == LANE_VOLTS)
            draw_volts(&plot, track);
        else
            draw_digital(&plot, track, lane->style);
        plot.top += plot.height + LANE_GAP;
    }
    fputs("</svg>\n", file);
}
