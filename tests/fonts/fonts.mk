# What the font tests share.

$(addprefix $(BUILD)/tests/fonts/test_,glyphs user_fonts frame_text st7920_glyphs): \
	$(call objects,tests/fonts/page.c tests/fonts/source_font.c)
