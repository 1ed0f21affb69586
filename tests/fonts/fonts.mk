# What the font tests share.

$(addprefix $(BUILD)/tests/fonts/test_,glyphs user_fonts frame_text): \
	$(call objects,tests/fonts/page.c tests/fonts/source_font.c)
