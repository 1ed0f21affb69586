// SDL2 is loaded only when a window is asked for: linking it would cost every run the loading of
// some fifty libraries.
#include "sim/command/output/window.h"

#include <SDL2/SDL.h>
#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

#include "sim/files/memory.h"
#include "sim/lib/glass/glass.h"

#define SDL_LIBRARY "libSDL2-2.0.so.0"

// clang-format off
#define SDL_FUNCTIONS(EACH)                                                                        \
    EACH(SetHint) EACH(Init) EACH(Quit) EACH(GetError) EACH(GetCurrentVideoDriver)                 \
    EACH(CreateWindow) EACH(DestroyWindow) EACH(SetWindowTitle) EACH(PollEvent)                    \
    EACH(GetWindowSurface) EACH(UpdateWindowSurface) EACH(CreateRGBSurfaceWithFormat)              \
    EACH(FreeSurface) EACH(MapRGB) EACH(FillRect) EACH(UpperBlit) EACH(SetSurfaceBlendMode)
// clang-format on

struct sdl {
#define DECLARE(name) __typeof__(SDL_##name) *(name);
    SDL_FUNCTIONS(DECLARE)
};

struct window {
    struct sdl sdl;
    SDL_Window *handle;
    struct setup setup;
    struct frame frame;
    unsigned width, height; // of the panel at scale 1
};

// The library stays loaded, since the drivers that it loads may have left exit handlers.
static bool load_sdl(struct sdl *sdl, comseg_error *error) {
    void *library = dlopen(SDL_LIBRARY, RTLD_LAZY);
    bool loaded = library != NULL;
#define LOAD(name) loaded = loaded && (sdl->name = dlsym(library, "SDL_" #name)) != NULL;
    SDL_FUNCTIONS(LOAD)
    if (!loaded)
        refuse(error, "cannot load SDL2 (package libsdl2-2.0-0): %s", dlerror());
    return loaded;
}

// With no display SDL falls back on a driver that shows nothing.
static bool is_visible(const struct sdl *sdl) {
    const char *driver = sdl->GetCurrentVideoDriver();
    return getenv("SDL_VIDEODRIVER") ||
           (strcmp(driver, "offscreen") != 0 && strcmp(driver, "dummy") != 0);
}

static bool create(struct window *window, comseg_error *error) {
    const struct sdl *sdl = &window->sdl;
    sdl->SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
    sdl->SetHint(SDL_HINT_VIDEO_ALLOW_SCREENSAVER, "1");
    if (sdl->Init(SDL_INIT_VIDEO) != 0)
        return refuse(error, "cannot open a window: %s", sdl->GetError());
    if (!is_visible(sdl))
        return refuse(error, "cannot open a window: there is no display");
    if (strcmp(sdl->GetCurrentVideoDriver(), "x11") == 0) // where OpenGL would only slow the start
        sdl->SetHint(SDL_HINT_FRAMEBUFFER_ACCELERATION, "0");
    unsigned scale = window->setup.chip->scale;
    window->handle =
        sdl->CreateWindow("comseg", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED,
                          window->width * scale, window->height * scale, SDL_WINDOW_RESIZABLE);
    return window->handle || refuse(error, "cannot open a window: %s", sdl->GetError());
}

struct window *window_open(const struct setup *setup, comseg_error *error) {
    struct window *window = allocate(sizeof *window);
    window->setup = *setup;
    glass_rgba(setup, &window->frame, 1, NULL, 0, &window->width, &window->height);
    if (!load_sdl(&window->sdl, error)) {
        free(window);
        return NULL;
    }
    if (!create(window, error)) {
        window_close(window);
        return NULL;
    }
    return window;
}

void window_close(struct window *window) {
    if (window->handle)
        window->sdl.DestroyWindow(window->handle);
    window->sdl.Quit();
    free(window);
}

static void paint(struct window *window) {
    const struct sdl *sdl = &window->sdl;
    SDL_Surface *screen = sdl->GetWindowSurface(window->handle);
    if (!screen)
        return;
    int fit = SDL_min(screen->w / (int)window->width, screen->h / (int)window->height);
    int scale = SDL_clamp(fit, 1, GLASS_MAX_SCALE);
    SDL_Surface *panel = sdl->CreateRGBSurfaceWithFormat(
        0, window->width * scale, window->height * scale, 32, SDL_PIXELFORMAT_RGBA32);
    if (!panel)
        return;
    glass_rgba(&window->setup, &window->frame, scale, panel->pixels,
               (size_t)panel->pitch * panel->h, NULL, NULL);
    struct colour bare = glass_colour(window->setup.chip, glass_bare_shade(&window->frame));
    SDL_Rect centred = {.x = (screen->w - panel->w) / 2, .y = (screen->h - panel->h) / 2};
    sdl->FillRect(screen, NULL, sdl->MapRGB(screen->format, bare.red, bare.green, bare.blue));
    sdl->SetSurfaceBlendMode(panel, SDL_BLENDMODE_NONE);
    sdl->UpperBlit(panel, NULL, screen, &centred);
    sdl->FreeSurface(panel);
    sdl->UpdateWindowSurface(window->handle);
}

void window_show(struct window *window, const struct frame *frame) {
    window->frame = *frame;
    paint(window);
}

void window_set_title(struct window *window, const char *title) {
    window->sdl.SetWindowTitle(window->handle, title);
}

bool window_serve(struct window *window) {
    bool stale = false;
    SDL_Event event;
    while (window->sdl.PollEvent(&event)) {
        if (event.type == SDL_QUIT ||
            (event.type == SDL_KEYDOWN && event.key.keysym.sym == SDLK_ESCAPE))
            return false;
        stale |= event.type == SDL_WINDOWEVENT;
    }
    if (stale)
        paint(window);
    return true;
}
